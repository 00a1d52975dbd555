/** The report's style sheet, for screen and paper. */
export const STYLE = `
body { margin: 0; color: #1c1e21; background: white; font: 16px/1.55 system-ui, sans-serif; }
main { max-width: 52rem; margin: 0 auto; padding: 2.5rem 1rem 4rem; }
h1, h2, h3 { line-height: 1.25; margin: 1.6em 0 .5em; break-after: avoid; }
h1 { font-size: 1.8rem; }
header h1 { font-size: 2.2rem; margin-top: 0; }
h2 { font-size: 1.3rem; }
a { color: #1f5fd0; }
img, svg:not(.katex svg) { max-width: 100%; height: auto; }
section + section, footer { border-top: 1px solid #d0d4da; margin-top: 3rem; }
pre, code { font-family: ui-monospace, "DejaVu Sans Mono", monospace; font-size: .8rem; }
pre { margin: .5rem 0; padding: .6rem .8rem; white-space: pre-wrap; overflow-wrap: anywhere; background: #f5f6f8; }
pre.text { background: none; border-left: 3px solid #d0d4da; }
pre.stderr { background: #fff8e6; }
pre.error { background: #fdecec; color: #8a1c1c; }
:not(pre) > code { background: #f0f1f4; padding: .1em .25em; font-size: .85em; }
blockquote { margin-left: 0; padding-left: 1rem; border-left: 3px solid #d0d4da; }
summary, .note, .save { color: #5c636e; font-size: .8rem; }
summary { cursor: pointer; }
.save { margin: .2rem 0; }
.save a { color: inherit; margin-left: .4em; }
.output { margin: 1rem 0; overflow-x: auto; }
.katex { font-size: 1.1em; }
.katex-display { overflow: auto hidden; padding: .2em 0; }
figure { margin: 0; break-inside: avoid; }
caption, figcaption { color: #3d434c; font-size: .88rem; padding: .3rem 0; }
table { border-collapse: collapse; border-bottom: 1.5px solid; font-size: .88rem; font-variant-numeric: tabular-nums; }
table:has(caption) { min-width: 60%; }
.cell > table { margin: 1rem 0; }
thead { border-top: 1.5px solid; border-bottom: 1px solid; }
th, td { padding: .22rem .6rem; text-align: left; vertical-align: top; }
td[style*="right"] { white-space: nowrap; }
tbody tr:nth-child(even) { background: #f7f8fa; }
tr { break-inside: avoid; }
nav { margin-bottom: 1.5rem; }
nav ul { list-style: none; margin: 0; padding: 0; font-size: .88rem; line-height: 1.35; }
nav li { margin: .2rem 0; }
nav a { color: inherit; text-decoration: none; }
nav a:hover { text-decoration: underline; }
nav .level-1 { font-weight: 600; margin-top: .6rem; }
nav .level-2 { padding-left: 1em; }
nav .level-3 { padding-left: 2em; }
#show-code, #show-code + label { position: fixed; top: .5rem; z-index: 1; cursor: pointer; }
#show-code { right: 5.9rem; margin: .4rem; z-index: 2; }
#show-code + label { right: .5rem; width: 5rem; padding: .15rem 0 .15rem 2rem; font-size: .8rem; background: white;
  border: 1px solid #d0d4da; border-radius: 4px; white-space: nowrap; }
#show-code:not(:checked) ~ main .code { display: none; }
.hljs-keyword, .hljs-literal { color: #a626a4; }
.hljs-string, .hljs-regexp { color: #2b7a2b; }
.hljs-number { color: #986801; }
.hljs-comment { color: #6a717c; font-style: italic; }
.hljs-title, .hljs-built_in { color: #1f5fd0; }
.hljs-subst { color: #1c1e21; }
@media screen and (min-width: 76rem) {
  body { padding-left: 19rem; }
  nav { position: fixed; margin: 0; inset: 0 auto 0 0; width: 17rem; padding: 0 1rem 1rem; overflow-y: auto; background: #f7f8fa; }
}
@page { margin: 18mm; }
@media print {
  table { break-inside: avoid; }
  body { font-size: 10.5pt; }
  main { max-width: none; padding: 0; }
  #show-code, #show-code + label, .save, .code > summary { display: none; }
  section + section { break-before: page; border: 0; margin: 0; }
  .output, .katex-display { overflow: visible; }
  table, pre, code { font-size: 8pt; }
  td[style*="right"] { white-space: normal; }
  a { color: inherit; text-decoration: none; }
}
`;
