/** Progress bars in a notebook, and the curve of a learner as it trains. */
import { setSolveDisplay } from "../exact/watch.ts";
import { drawBar, duration, progressText, setNotebookReporter } from "../experiment/running/progress.ts";
import type { Learner } from "../learning/mod.ts";
import { setTrainingDisplay, type TrainingDisplay } from "../learning/training-display.ts";
import { agentColor } from "./agents.ts";
import { drawingOf, figure, imageHtml } from "./figures/figure.ts";
import { formatCount } from "./format.ts";
import { cellsEnded } from "./mend-kernel.ts";
import { inNotebook } from "./output.ts";
import { solveBar, terminalSolveBar } from "./solve-progress.ts";

type Show = (fraction: number | undefined, text: string, below?: string) => Promise<void>;
type Sample = Pick<Learner, "steps" | "totalReward" | "episodes">;

/** Shorter work shows nothing, so that a loop of short calls stays quiet. */
const MILLISECONDS_BETWEEN_UPDATES = 500;
const MOST_SAMPLES = 120;

/** One output that is updated in place. Without a fraction it has no bar. */
function liveOutput(): Show {
  const transient = { display_id: crypto.randomUUID() };
  let type = "display_data";
  return async (fraction, text, below = "") => {
    const bar = fraction === undefined ? "" : `<progress value="${fraction}"></progress> `;
    const data = {
      "text/plain": text,
      "text/html": `<div class="pasa-progress"><div>${bar}${text}</div>${below}</div>`,
    };
    await Deno.jupyter.broadcast(type, { data, metadata: {}, transient });
    type = "update_display_data";
  };
}

/** Where every stretch ends an episode, the return says more: many tasks pay the same at each step. */
async function curveHtml(samples: readonly Sample[], agent: string): Promise<string> {
  const stretches = samples.slice(1).map(({ steps, totalReward, episodes }, i) => ({
    end: steps,
    steps: steps - samples[i].steps,
    reward: totalReward - samples[i].totalReward,
    episodes: episodes - samples[i].episodes,
  }));
  const byEpisode = stretches.every(({ episodes }) => episodes > 0);
  const points = stretches.map(({ end, steps, reward, episodes }) => [end, reward / (byEpisode ? episodes : steps)]);
  const label = byEpisode ? "Return per episode, roughly" : "Reward per step";
  const curve = figure((Plot) => ({
    width: 480,
    height: 170,
    x: { label: "Steps", tickFormat: formatCount, ticks: 5, domain: [samples[0].steps, samples.at(-1)!.steps] },
    y: { label, grid: true, ticks: 4, nice: true },
    marks: [Plot.line(points, { stroke: agentColor(agent), marker: points.length < 10 && "dot" })],
  }));
  return await imageHtml((await drawingOf(curve)!).wide, `${label} so far`);
}

/** The calls of `train` on one learner within one cell share a curve. */
const curves = new WeakMap<
  Learner,
  { cell: number; samples: Sample[]; spacing: number; show: Show; isShown: boolean }
>();

function trainingDisplay(learner: Learner, steps: number): TrainingDisplay | undefined {
  const isNotebook = inNotebook();
  if (!isNotebook && !Deno.stderr.isTerminal()) return undefined;
  const sample = (): Sample => ({ steps: learner.steps, totalReward: learner.totalReward, episodes: learner.episodes });
  if (curves.get(learner)?.cell !== cellsEnded() || !isNotebook) {
    curves.set(learner, { cell: cellsEnded(), samples: [sample()], spacing: 1, show: liveOutput(), isShown: false });
  }
  const curve = curves.get(learner)!;
  const [first, started] = [learner.steps, performance.now()];
  let due = started + MILLISECONDS_BETWEEN_UPDATES;
  let showing = Promise.resolve();

  async function show(ended: boolean): Promise<void> {
    const fraction = (learner.steps - first) / (steps || 1);
    const seconds = (performance.now() - started) / 1000;
    const count = `${formatCount(learner.steps - first)} of ${formatCount(steps)} steps`;
    const text = ended
      ? `${count} in ${duration(seconds)}`
      : `${count}, ${duration(seconds / fraction - seconds)} left`;
    if (!isNotebook) return drawBar(fraction, text, ended);
    const samples = curve.samples.length > 1 ? curve.samples.slice() : [...curve.samples, sample()];
    await curve.show(ended ? undefined : fraction, text, await curveHtml(samples, learner.agent));
  }

  return {
    update(): void {
      if (learner.steps - curve.samples.at(-1)!.steps >= curve.spacing) curve.samples.push(sample());
      if (curve.samples.length > MOST_SAMPLES) {
        curve.samples = curve.samples.filter((_, i) => i % 2 === 0);
        curve.spacing = (learner.steps - curve.samples[0].steps) / curve.samples.length;
      }
      if (performance.now() < due) return;
      due = performance.now() + MILLISECONDS_BETWEEN_UPDATES;
      curve.isShown = true;
      showing = showing.then(() => show(false));
    },
    async end(): Promise<void> {
      await showing;
      if (curve.isShown) await show(true);
      // A cell that is stopped is not counted as ended.
      if (learner.steps < first + steps) curves.delete(learner);
    },
  };
}

setTrainingDisplay(trainingDisplay);
setSolveDisplay(() => {
  if (!inNotebook()) return terminalSolveBar();
  const show = liveOutput();
  return solveBar((fraction, text, ended) => show(ended ? undefined : fraction, text));
});
setNotebookReporter(() => {
  if (!inNotebook()) return undefined;
  const show = liveOutput();
  return (progress) => show(progress.ended ? undefined : progress.fraction, progressText(progress));
});
