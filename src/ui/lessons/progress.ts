import { recall, remember } from '../state/remembered';

export interface Progress {
  /** Where the learner was last. */
  readonly step: number;
  readonly isFinished: boolean;
}

/** `key` is a lesson's id, or a teacher's title. */
export function progressIn(key: string): Progress {
  const { step, isFinished } = recall<Partial<Progress>>(`lesson:${key}`, {});
  return { step: Number.isInteger(step) ? Math.max(0, Number(step)) : 0, isFinished: isFinished === true };
}

export const noteProgress = (key: string, change: Partial<Progress>): boolean =>
  remember(`lesson:${key}`, { ...progressIn(key), ...change });
