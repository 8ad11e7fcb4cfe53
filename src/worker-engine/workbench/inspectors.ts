import type { Inspector } from '../inspect/inspectors';

const MODULES = import.meta.glob<{ default?: Inspector<unknown, unknown> }>(['../inspect/*.ts', '!**/inspectors.ts']);

export async function loadInspector(name: string): Promise<Inspector<unknown, unknown>> {
  const inspector = (await MODULES[`../inspect/${name}.ts`]?.())?.default;
  if (!inspector) throw new Error(`There is no inspector named ${name}.`);
  return inspector;
}
