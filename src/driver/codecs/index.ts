import { frozen, list, map, set, tuple, udt, vector } from './containers';
import { custom, NATIVE_CODECS } from './natives';

/** A codec for each native type, by its CQL name, and builders for the other types. */
export const codecs = { ...NATIVE_CODECS, list, set, map, tuple, vector, udt, custom, frozen };
