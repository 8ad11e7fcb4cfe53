/**
 * An inspector gives a panel a bounded window on the engine's state, ready to show. Each is the default export of a
 * file in this folder, is loaded when first asked for, changes nothing, and enters itself here under its file's name:
 *
 *     export default function* inspectSummary(database: Database, args: Args, work: Work): Task<View> { ... }
 *
 *     declare module './inspectors' {
 *       interface Inspectors { summary: typeof inspectSummary }
 *     }
 */
import type { Task } from '../host/task';
import type { Database } from '../query/statement';
import type { Work } from '../storage/contracts';

export type Inspector<Args, View> = (database: Database, args: Args, work: Work) => Task<View>;

export interface Inspectors {}

export type InspectorName = keyof Inspectors;
export type InspectorArgs<Name extends InspectorName> =
  Inspectors[Name] extends Inspector<infer Args, unknown> ? Args : never;
export type InspectorView<Name extends InspectorName> =
  Inspectors[Name] extends Inspector<never, infer View> ? View : never;
