/** The share of the optimum over time, as SVG. */
import { AGENTS, FIRST_STEPS, type Run } from "./world.ts";

const [LEFT, RIGHT, TOP, BOTTOM] = [38, 274, 8, 128];
const LAST_STEPS = Math.max(...Object.values(AGENTS).map(({ steps }) => steps));

const across = (steps: number): number =>
  LEFT + (RIGHT - LEFT) * Math.log(steps / FIRST_STEPS) / Math.log(LAST_STEPS / FIRST_STEPS);
const up = (share: number): number => BOTTOM - (BOTTOM - TOP) * Math.min(share, 1.05);

export function shortCount(steps: number): string {
  return new Intl.NumberFormat("en", { notation: "compact", maximumSignificantDigits: 2 }).format(steps);
}

/** The last of `runs` is the current one. */
export function chartOf(runs: readonly Run[]): string {
  const levels = [0, 0.5, 1].map((share) =>
    `<path d="M${LEFT} ${up(share)}H${RIGHT}" stroke="currentColor" opacity=".25"/>` +
    `<text x="${LEFT - 5}" y="${up(share) + 4}" text-anchor="end">${100 * share}%</text>`
  );
  const ticks = [1e3, 1e4, 1e5, 1e6, 1e7, 1e8].map((steps) =>
    `<text x="${across(steps)}" y="${BOTTOM + 15}" text-anchor="middle">${shortCount(steps)}</text>`
  );
  const lines = runs.map(({ curve, setting }, index) => {
    const points = curve.map(({ steps, share }) => `${across(steps)},${up(share)}`).join(" ");
    const weight = index === runs.length - 1 ? 'stroke-width="2.5"' : 'stroke-width="1.3" opacity=".7"';
    return `<polyline points="${points}" fill="none" stroke="${AGENTS[setting.agent].color}" ${weight}/>`;
  });
  return `<svg viewBox="0 0 280 160" fill="currentColor" font-size="11" role="img"
    aria-label="The share of the optimum against steps">${[...levels, ...ticks, ...lines].join("")}
    <text x="${RIGHT}" y="158" text-anchor="end">Steps</text></svg>`;
}
