/** The live Gridworld's HTML. */
import { shade } from "./board.ts";
import { AGENTS, SIDE } from "./world.ts";

export const CELL_COUNTS = [8, 16, 32, 48, 64, 96, 128, 192];

const agents = Object.entries(AGENTS).map(([agent, { name }]) => `<option value="${agent}">${name}</option>`);
const ramp = [0, 0.1, 0.25, 0.5, 0.75, 1].map((share) => `${shade(share)} ${100 * share}%`);

export const PANEL = `<style>
#live { display: grid; grid-template-columns: minmax(0, 3fr) minmax(0, 2fr); gap: .6rem 1.3rem; margin: 1rem 0;
  font: .88rem/1.35 var(--sans, sans-serif); }
#live + .output { display: none; }
#live canvas { width: 100%; display: block; cursor: pointer; touch-action: manipulation; user-select: none; }
#live form { display: grid; gap: .55rem; }
#live select, #live [type=range] { display: block; width: 100%; margin: .15rem 0 0; }
#live :is(select, button) { padding: .25rem .5rem; }
#live p { margin: 0; }
#live .how { grid-column: 1 / -1; }
#live .score { margin: .7rem 0 .2rem; }
#live .score b { font-size: 1.7rem; font-variant-numeric: tabular-nums; }
#live .key { margin-top: .4rem; font-size: .8rem; }
#live .key i { display: inline-block; width: 6rem; height: .7rem; background: linear-gradient(90deg, ${ramp.join()}); }
#live ul { list-style: none; margin: 0; padding: 0; font-size: .8rem; }
@media screen and (prefers-color-scheme: dark) {
  #live :is(canvas, .key i) { filter: invert(.91) hue-rotate(180deg); }
  #live :is(polyline, li span) { filter: brightness(1.5); }
}
@media screen and (max-width: 40rem) { #live { grid-template-columns: minmax(0, 1fr); } }
@media print { #live { display: none; } #live + .output { display: block; } }
</style>
<p class="how">The library's own learner runs here in your browser. A, B and C are the rewards, and a, b and c their starts.
  Drag a letter to move it, or tap it and then its new place. Tap any other point for a wall.</p>
<div>
  <canvas width="${64 * SIDE}" height="${64 * SIDE}" tabindex="0" role="application"
    aria-label="The Gridworld. Arrow keys choose a point. Enter picks up a letter, puts it down, or toggles a wall."></canvas>
  <p class="key">Learnt value: 0 <i></i> <output name="greatest"></output></p>
</div>
<div>
  <form>
    <label>Agent <select name="agent">${agents.join("")}</select></label>
    <label>Cells: X = <output name="count"></output> for ${SIDE * SIDE} states
      <input name="cells" type="range" max="${CELL_COUNTS.length - 1}"></label>
    <label><input name="scattered" type="checkbox"> Scatter each cell's states, as the paper does</label>
    <p><button name="pause" type="button">Pause</button> <button name="again" type="button">New seed</button>
      <button name="reset" type="button">Reset world</button></p>
  </form>
  <p class="score"><b><output name="share" aria-live="off"></output></b> <output name="steps" aria-live="off"></output></p>
  <div class="chart"></div>
  <ul></ul>
</div>`;
