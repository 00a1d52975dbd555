/**
 * Runs in the reader's browser. It gives sliders to every figure that carries frames and has none yet, so any number of
 * copies can run, and a page whose scripts are stripped shows no dead controls.
 */
export const SLIDERS_SCRIPT = `(() => {
  const MILLISECONDS_TO_PLAY = 6000;
  const make = (tag, style, more) => Object.assign(document.createElement(tag), { style, ...more });
  const unpack = async (packed) => {
    const bytes = Uint8Array.from(atob(packed), (character) => character.charCodeAt(0));
    const svgs = await new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).json();
    return svgs.map((svg) => "data:image/svg+xml," + encodeURIComponent(svg));
  };

  function playButton(slider, show) {
    const button = make("button", "min-width:4.5em", { type: "button", textContent: "Play" });
    let timer;
    const stop = () => {
      clearInterval(timer);
      button.textContent = "Play";
    };
    slider.addEventListener("input", stop);
    button.addEventListener("click", () => {
      if (button.textContent !== "Play") return stop();
      button.textContent = "Pause";
      if (slider.value === slider.max) slider.value = 0;
      show();
      timer = setInterval(() => {
        slider.stepUp();
        show();
        if (slider.value === slider.max) stop();
      }, Math.min(600, MILLISECONDS_TO_PLAY / slider.max));
    });
    return button;
  }

  async function start(image) {
    const { controls, frames, narrowFrames } = image.dataset;
    delete image.dataset.controls;
    const wide = await unpack(frames);
    const narrow = narrowFrames && await unpack(narrowFrames);
    const rows = JSON.parse(controls).map((control) => ({
      ...control,
      slider: make("input", "width:100%;min-width:0;margin:0", {
        type: "range", max: control.texts.length - 1, value: control.start, ariaLabel: control.name,
      }),
      output: make("output", "display:inline;padding:0;font:inherit;min-width:" + Math.max(...control.texts.map((text) => text.length)) + "ch"),
    }));
    const show = () => {
      const index = rows.reduce((sum, { texts, slider }) => sum * texts.length + Number(slider.value), 0);
      image.src = wide[index];
      if (narrow) image.style.setProperty("--narrow", 'url("' + narrow[index] + '")');
      for (const { texts, slider, output } of rows) {
        output.textContent = texts[slider.value];
        slider.ariaValueText = texts[slider.value];
      }
      const setting = rows.map(({ name, output }) => name + " = " + output.textContent).join(", ");
      for (const still of image.parentElement.querySelectorAll(".pasa-still")) still.textContent = "Shown for " + setting + ".";
    };
    const panel = make("div", "display:grid;grid-template-columns:auto minmax(0,20em) auto auto;justify-content:start;" +
      "align-items:center;gap:.5em .8em;margin:.5em 0", { className: "pasa-sliders tex2jax_ignore mathjax_ignore" });
    for (const { name, plays, slider, output } of rows) {
      slider.addEventListener("input", show);
      // Jupyter would take the arrow keys for its own.
      slider.addEventListener("keydown", (event) => event.stopPropagation());
      panel.append(make("span", "", { textContent: name }), slider, output, plays ? playButton(slider, show) : make("span", ""));
    }
    image.before(panel);
    for (const still of image.parentElement.querySelectorAll(".pasa-still")) still.style.display = "none";
    show();
  }

  const startAll = () => document.querySelectorAll("img[data-controls]").forEach(start);
  startAll();
  // A front end may attach the output only after its script has run.
  setTimeout(startAll, 500);
})();`;
