/** `_source`: false, a list of patterns, or `includes` and `excludes`. */
import { matchesGlob } from '../glob';
import { isObject, type Json, type JsonObject, objectOf, textsOf } from '../json';
import { pathOf } from '../mapping/model';

export type SourceFilter = (source: JsonObject) => JsonObject | undefined;

export function sourceFilter(json: Json | undefined): SourceFilter {
  if (json === undefined || typeof json === 'boolean') return (source) => (json === false ? undefined : source);
  const options = isObject(json) ? objectOf(json, '_source', ['includes', 'excludes']) : new Map([['includes', json]]);
  const [includes, excludes] = ['includes', 'excludes'].map((key) => textsOf(options.get(key), key));
  const isIn = (patterns: readonly string[], path: string): boolean => patterns.some((one) => matchesGlob(one, path));

  /** Undefined when nothing of it is wanted. */
  function kept(value: Json, path: string, isIncluded: boolean): Json | undefined {
    if (isIn(excludes, path)) return undefined;
    const included = isIncluded || isIn(includes, path);
    if (Array.isArray(value)) {
      const items = value.map((item) => kept(item, path, included)).filter((item) => item !== undefined);
      return included || items.length > 0 ? items : undefined;
    }
    if (!isObject(value)) return included ? value : undefined;
    const members = keptMembers(value, path, included);
    return included || members.size > 0 ? members : undefined;
  }

  function keptMembers(object: JsonObject, path: string, isIncluded: boolean): JsonObject {
    const members: JsonObject = new Map();
    for (const [name, value] of object) {
      const inner = kept(value, pathOf({ path }, name), isIncluded);
      if (inner !== undefined) members.set(name, inner);
    }
    return members;
  }
  return (source) => keptMembers(source, '', includes.length === 0);
}
