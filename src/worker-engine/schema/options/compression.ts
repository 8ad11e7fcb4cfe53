import { type CqlError, configurationError } from '../../../cql/errors';
import { quoteString } from '../../../cql/syntax/quoting';
import { COMPRESSION_PACKAGE, qualifiedClass } from '../defaults';
import type { StringMap } from '../model';
import { type Leniency, parseInteger, parseNumber, tolerate } from './properties';

interface Setting {
  readonly wanted: string;
  accepts(text: string): boolean;
}

const integerFrom = (min: number, max: number): Setting => ({
  wanted: `an integer from ${min} to ${max}`,
  accepts: (text) => parseInteger(text) !== undefined && Number(text) >= min && Number(text) <= max,
});

/** The compressors, each with the settings that only it takes. */
const COMPRESSORS: Readonly<Record<string, Readonly<Record<string, Setting>>>> = {
  LZ4Compressor: {
    lz4_compressor_type: { wanted: "'fast' or 'high'", accepts: (text) => text === 'fast' || text === 'high' },
    lz4_high_compressor_level: integerFrom(1, 17),
  },
  ZstdCompressor: { compression_level: integerFrom(-131072, 22) },
  SnappyCompressor: {},
  DeflateCompressor: {},
  NoopCompressor: {},
};

const MAX_CHUNK_KB = 2 ** 20;
const DISABLED: StringMap = { enabled: 'false' };

const wrongValue = (name: string, wanted: string, text: string): CqlError =>
  configurationError(`In compression, '${name}' must be ${wanted}, not ${quoteString(text)}.`);

/** Cassandra 2.x had other names, and turned compression off with an empty class. */
function modernize(given: StringMap, leniency: Leniency): StringMap {
  const { sstable_compression: oldClass, chunk_length_kb: oldChunk, crc_check_chance: crc, ...current } = given;
  const options: Record<string, string> = current;
  const old = (name: string, instead: string): void =>
    tolerate(leniency, configurationError(`The compression option '${name}' no longer exists.`), instead);
  if (crc !== undefined) old('crc_check_chance', 'It was left out; it is now an option of the table.');
  if (oldChunk !== undefined) {
    old('chunk_length_kb', "It was read as 'chunk_length_in_kb'.");
    options.chunk_length_in_kb ??= oldChunk;
  }
  if (oldClass !== undefined) {
    old('sstable_compression', oldClass === '' ? "It was read as {'enabled': false}." : "It was read as 'class'.");
    if (oldClass === '') return DISABLED;
    options.class ??= oldClass;
  }
  return options;
}

export function readCompression(given: StringMap, leniency: Leniency): StringMap {
  if (Object.keys(given).length === 0) return DISABLED;
  const { enabled = 'true', ...options } = modernize(given, leniency);
  if (enabled.toLowerCase() !== 'true') {
    if (Object.keys(options).length === 0) return DISABLED;
    throw configurationError("Compression with 'enabled': false takes no other option.");
  }

  const { class: name = '', chunk_length_in_kb: chunk = '16', min_compress_ratio: ratioText = '0', ...own } = options;
  const className = qualifiedClass(name, COMPRESSION_PACKAGE);
  const compressor = Object.keys(COMPRESSORS).find((known) => COMPRESSION_PACKAGE + known === className);
  if (!compressor) {
    throw configurationError(name ? `There is no compressor ${quoteString(name)}.` : "Compression needs a 'class'.", {
      hint: `Choose one of ${Object.keys(COMPRESSORS).join(', ')}; or turn it off with {'enabled': false}.`,
    });
  }
  const settings = COMPRESSORS[compressor];
  for (const [option, text] of Object.entries(own)) {
    if (!Object.hasOwn(settings, option))
      throw configurationError(`${compressor} has no option ${quoteString(option)}.`);
    if (!settings[option].accepts(text)) throw wrongValue(option, settings[option].wanted, text);
  }

  const kilobytes = parseInteger(chunk) ?? 0;
  if (kilobytes < 1 || kilobytes > MAX_CHUNK_KB || (kilobytes & (kilobytes - 1)) !== 0) {
    throw wrongValue('chunk_length_in_kb', `a power of two up to ${MAX_CHUNK_KB}`, chunk);
  }
  const ratio = parseNumber(ratioText) ?? -1;
  if (ratio !== 0 && ratio < 1) throw wrongValue('min_compress_ratio', '0, or at least 1', ratioText);
  return {
    ...own,
    class: className,
    chunk_length_in_kb: String(kilobytes),
    ...(ratio > 0 && { min_compress_ratio: Number.isInteger(ratio) ? ratio.toFixed(1) : String(ratio) }),
  };
}
