/** Lets `train` show its progress while `lib/display` alone decides how. */

export interface TrainingDisplay {
  /** Called after each batch of steps. */
  update(): void;
  /** Called once, however the call ends. */
  end(): Promise<void>;
}

/** Given a learner that is about to take `steps` more. It gives nothing where nobody is looking. */
type Starter = (learner: never, steps: number) => TrainingDisplay | undefined;

let start: Starter = () => undefined;

export function setTrainingDisplay(starter: Starter): void {
  start = starter;
}

export function trainingDisplay(learner: object, steps: number): TrainingDisplay | undefined {
  return start(learner as never, steps);
}
