import type { Work } from './contracts';

/** The same work, traced as happening on this node. */
export function workOn(work: Work, nodeId: number): Work {
  const { moment, pacer, trace } = work;
  return trace ? { moment, pacer, trace: trace.on(nodeId), warn: (message) => work.warn(message) } : work;
}
