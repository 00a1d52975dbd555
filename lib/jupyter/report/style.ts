/** The report's style sheet: for screens light and dark, for phones, and for paper. */

const COLORS = `
:root { color-scheme: light; --ink: #1c1e21; --quiet: #565d68; --ground: white; --panel: #f5f6f8; --rule: #d0d4da;
  --link: #1a56c4; --good: #17652f; --good-ground: #dff3e4; --bad: #9c1c1c; --bad-ground: #fde5e3;
  --mixed: #6e4c00; --mixed-ground: #fff1cc; --keyword: #a626a4; --string: #2b7a2b; --number: #875c01;
  --sans: system-ui, "Helvetica Neue", Arial, sans-serif;
  --serif: Charter, "Bitstream Charter", "Iowan Old Style", Cambria, Georgia, "Liberation Serif", serif; }
@media screen and (prefers-color-scheme: dark) {
  :root { color-scheme: dark; --ink: #e3e5e8; --quiet: #a5abb5; --ground: #171717; --panel: #222427; --rule: #3e4249;
    --link: #86b4ff; --good: #9be0ae; --good-ground: #173a22; --bad: #ffaaa3; --bad-ground: #4a1c1a;
    --mixed: #f1d489; --mixed-ground: #3f3310; --keyword: #d9a0e8; --string: #98d195; --number: #e0b570; }
  /* White becomes the page's own ground, and each hue stays itself. */
  .pasa-figure > img, .pasa-progress > img { filter: invert(.91) hue-rotate(180deg); }
  img:not(.pasa-figure > img, .pasa-progress > img) { background: white; }
}`;

const TEXT = `
body { margin: 0; color: var(--ink); background: var(--ground); font: 18px/1.55 var(--serif); overflow-wrap: break-word; }
main { max-width: 46.5rem; margin: 0 auto; padding: 2.5rem 1rem 4rem; }
h1, h2, h3, h4 { font-family: var(--sans); line-height: 1.2; margin: 1.7em 0 .5em; break-after: avoid; }
h1 { font-size: 1.9rem; }
h2 { font-size: 1.35rem; }
h3 { font-size: 1.08rem; }
h2.aside { font-size: .75rem; letter-spacing: .06em; text-transform: uppercase; color: var(--quiet); }
.number { color: var(--quiet); margin-right: .35em; }
a { color: var(--link); text-decoration: none; }
a:hover { text-decoration: underline; }
:target { scroll-margin-top: 3rem; }
blockquote { margin-left: 0; padding-left: 1rem; border-left: 3px solid var(--rule); }
.katex { font-size: 1.05em; }
.katex-display { overflow: auto hidden; padding: .25em 0; }
.katex-display .katex-html:has(.tag) { min-width: max-content; padding: 0 2.6em; }
.unresolved { color: var(--bad); background: var(--bad-ground); }
sup { line-height: 0; }
.footnotes, .references, footer { font-size: .88em; }
.footnotes li p { margin: .3em 0; }
.references > div { margin: .45em 0; padding-left: 1.6em; text-indent: -1.6em; break-inside: avoid; }
.references div div div { display: inline; margin-right: .4em; }
.references :target, .footnotes :target { background: var(--mixed-ground); }
section + section, footer { border-top: 1px solid var(--rule); margin-top: 3rem; }
footer { padding-top: .6rem; color: var(--quiet); font: .75rem/1.4 var(--sans); }`;

const TITLE = `
main > header h1 { font-size: 2.3rem; margin: 0 0 .4em; letter-spacing: -.01em; }
.subtitle p { margin: 0 0 1em; font-size: 1.15em; line-height: 1.4; color: var(--quiet); }
.authors { display: flex; flex-wrap: wrap; gap: 0 2.5rem; font: .88rem/1.4 var(--sans); color: var(--quiet); }
.authors p { margin: .4rem 0; }
.authors b { color: var(--ink); font-weight: 600; font-size: 1rem; }
.date { font: .88rem var(--sans); color: var(--quiet); margin: .4rem 0; }
.abstract { margin: 1.3rem 0; padding-bottom: .3rem; border: solid var(--rule); border-width: 1px 0; font-size: .95em; }
.abstract h2 { margin: 1em 0 0; }
.abstract p { margin-top: .4em; }`;

const CODE = `
pre, code { font-family: ui-monospace, "DejaVu Sans Mono", monospace; font-size: .8rem; }
pre { margin: .5rem 0; padding: .6rem .8rem; white-space: pre-wrap; overflow-wrap: anywhere; line-height: 1.45;
  background: var(--panel); border-radius: 4px; }
pre.text { background: none; border-left: 3px solid var(--rule); border-radius: 0; }
pre.stderr { background: var(--mixed-ground); }
pre.error { background: var(--bad-ground); color: var(--bad); }
:not(pre) > code { background: var(--panel); padding: .1em .25em; font-size: .8em; border-radius: 3px; }
.hljs-keyword, .hljs-literal { color: var(--keyword); }
.hljs-string, .hljs-regexp { color: var(--string); }
.hljs-number { color: var(--number); }
.hljs-comment { color: var(--quiet); font-style: italic; }
.hljs-title, .hljs-built_in { color: var(--link); }
.hljs-subst { color: var(--ink); }
#show-code, #show-code + label { position: absolute; top: .5rem; z-index: 1; cursor: pointer; }
#show-code { right: 5.9rem; margin: .35rem; z-index: 2; }
#show-code + label { right: .5rem; width: 5rem; padding: .25rem 0 .25rem 2rem; font: .8rem var(--sans);
  background: var(--ground); border: 1px solid var(--rule); border-radius: 4px; white-space: nowrap; }
/* Progress belongs with the code that made it. */
#show-code:not(:checked) ~ main :is(.code, .output:has(> .pasa-progress)),
.cell:not(:has(> .code[open])) > .output:has(> .pasa-progress) { display: none; }`;

const OUTPUTS = `
img, svg:not(.katex svg) { max-width: 100%; height: auto; }
.output { margin: 1.3rem 0; overflow-x: auto; }
summary, .note, .save, .pasa-progress { color: var(--quiet); font: .8rem/1.6 var(--sans); }
summary { cursor: pointer; }
.save { margin: .1rem 0; font-size: .7rem; text-align: right; }
.save a { color: inherit; margin-left: .4em; text-decoration: underline; }
details:not([open]) + .save { display: none; }
@media (hover: hover) { .output:not(:hover, :focus-within) .save { opacity: 0; } }
figure { margin: 1.3rem 0; break-inside: avoid; }
figure > img { display: block; margin: 0 auto; }
caption, figcaption { color: var(--quiet); font: .85rem/1.45 var(--sans); padding: .35rem 0; text-align: left; }
:is(caption, figcaption) > b { color: var(--ink); }
.pasa-sliders { font: .88rem var(--sans); }
button, select { font: inherit; }
table { border-collapse: collapse; border-bottom: 1.5px solid; font: .85rem/1.4 var(--sans); margin: 0 auto;
  font-variant-numeric: tabular-nums; }
table:has(caption) { min-width: min(100%, 32rem); }
.cell > table { margin: 1rem auto; }
thead { border-top: 1.5px solid; border-bottom: 1px solid; }
th, td { padding: .25rem .55rem; text-align: left; vertical-align: top; }
td[style*="right"] { white-space: nowrap; }
tbody tr:nth-child(even) { background: var(--panel); }
tr { break-inside: avoid; }
.cards { display: grid; grid-template-columns: repeat(auto-fit, minmax(13rem, 1fr)); gap: .6rem; font: .88rem/1.35 var(--sans); }
.cards > * { padding: .6rem .8rem; color: inherit; background: var(--panel); border-radius: 6px; }
.cards > a:hover { text-decoration: none; background: var(--rule); }
.cards b { display: block; margin-bottom: .15rem; font-size: 1rem; color: var(--link); }
#verdicts table { width: 100%; }
#verdicts tbody tr { background: none; }
#verdicts tbody th { padding-top: .7rem; }
#verdicts details { margin-top: 0; }
.verdict { padding: .08em .5em; border-radius: .7em; box-decoration-break: clone; print-color-adjust: exact; }
.good { color: var(--good); background: var(--good-ground); }
.mixed { color: var(--mixed); background: var(--mixed-ground); }
.bad { color: var(--bad); background: var(--bad-ground); }`;

const NAVIGATION = `
nav { margin: .6rem 0; font: .85rem/1.3 var(--sans); }
nav ul { list-style: none; margin: .5rem 0; padding: 0; }
nav li { margin: .35rem 0; }
nav a { color: inherit; }
nav [aria-current] { color: var(--link); font-weight: 600; }
nav .part { margin-top: 1.1rem; font-size: .7rem; font-weight: 600; letter-spacing: .06em; text-transform: uppercase;
  color: var(--quiet); }
nav .level-2 { padding-left: 1em; color: var(--quiet); }
nav .level-3 { padding-left: 2em; color: var(--quiet); }
.neighbours { display: flex; gap: 1rem; margin-top: 3rem; font: .95rem/1.3 var(--sans); }
.neighbours a { flex: 0 1 50%; padding: .7rem .9rem; border: 1px solid var(--rule); border-radius: 6px; }
.neighbours [rel="next"] { margin-left: auto; text-align: right; }
.neighbours small { display: block; color: var(--quiet); }`;

const WIDE_AND_NARROW = `
@media screen and (min-width: 76rem) {
  body { padding-left: 18rem; }
  nav { position: fixed; margin: 0; inset: 0 auto 0 0; box-sizing: border-box; width: 18rem; padding: 1.2rem;
    overflow-y: auto; background: var(--panel); }
  #show-code, #show-code + label { position: fixed; }
}
@media screen and (max-width: 34rem) {
  body { font-size: 17px; }
  main { padding-top: 1.4rem; }
  #show-code ~ main { padding-top: 2.6rem; }
  main > header h1 { font-size: 1.6rem; }
  .subtitle p { font-size: 1em; }
  img[style*="--narrow"] { content: var(--narrow); width: auto; }
  .cell > table { display: block; overflow-x: auto; }
  th, td { padding: .25rem .35rem; }
  .output caption { position: sticky; left: 0; max-width: calc(100vw - 2rem); display: table-caption; }
}`;

const PRINT = `
@page { margin: 20mm 20mm 22mm; @bottom-center { content: counter(page); font: 9pt serif; } }
@media print {
  :root { font-size: 10.5pt; }
  body { font-size: 10.5pt; line-height: 1.4; }
  main { max-width: none; padding: 0; }
  p { orphans: 3; widows: 3; }
  main > header h1 { font-size: 1.9rem; }
  .paper > main > header :is(h1, .subtitle, .authors, .date) { text-align: center; justify-content: center; }
  #show-code, #show-code + label, .save, .code > summary, nav summary, .neighbours, body:not(.long) nav,
  .output details:not([open]), #verdicts:has(details:not([open])), .pasa-sliders, .footnote-backref,
  .output:has(> .pasa-progress) { display: none !important; }
  .pasa-still { display: inline !important; }
  nav ul { columns: 2; }
  nav .level-2 { display: none; }
  .page-break { display: block; break-after: page; }
  .long section + section { break-before: page; border: 0; margin: 0; }
  .output, .katex-display { overflow: visible; }
  /* A long table must be free to break, or it leaves the page before it empty. */
  table:not(:has(tr:nth-child(15))) { break-inside: avoid; }
  caption { break-after: avoid; }
  figure > img { max-height: 230mm; object-fit: contain; }
  .pasa-figure > img { zoom: .85; }
  table, pre, pre code { font-size: 8pt; }
  td[style*="right"] { white-space: normal; }
  a { color: inherit; }
  footer { margin-top: 1rem; font-size: 7pt; }
  footer table { font-size: 7pt; }
}`;

export const STYLE = [COLORS, TEXT, TITLE, CODE, OUTPUTS, NAVIGATION, WIDE_AND_NARROW, PRINT].join("");
