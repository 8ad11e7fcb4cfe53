/** How alike two vectors are, scaled so that more is closer. Each step rounds to a float, as in Cassandra. */
import { type Bytes, fromFloat, toFloat } from '../../../cql/bytes';
import { invalid } from '../../../cql/errors';
import { NATIVE, type VectorType } from '../../../cql/types/type';
import { type Call, type Family, requireArity, strict, typeOfArgument, wrongArgument } from './function';

const { fround } = Math;

function termsOf(a: Bytes, b: Bytes, term: (x: number, y: number) => number): number[] {
  return Array.from({ length: a.length / 4 }, (_, n) => fround(term(toFloat(a, 4 * n), toFloat(b, 4 * n))));
}

const sum = (terms: readonly number[]): number => terms.reduce((total, term) => fround(total + term), 0);

/** The last bit of a sum depends on its order. Cassandra adds up blocks of eight, and the rest before or after. */
function blockSum(terms: readonly number[], rest: 'before' | 'after'): number {
  const start = rest === 'before' ? terms.length % 8 : 0;
  const blocks = Array.from({ length: terms.length >> 3 }, (_, n) =>
    sum(terms.slice(start + 8 * n, start + 8 * n + 8)),
  );
  return sum([...terms.slice(0, start), ...blocks, ...terms.slice(start + 8 * blocks.length)]);
}

const products = (a: Bytes, b: Bytes): number[] => termsOf(a, b, (x, y) => x * y);
const squaredGaps = (a: Bytes, b: Bytes): number[] => termsOf(a, b, (x, y) => fround(x - y) ** 2);
const dot = (a: Bytes, b: Bytes): number => sum(products(a, b));

function cosine(a: Bytes, b: Bytes): number {
  if ([a, b].some((vector) => sum(termsOf(vector, vector, Math.abs)) === 0)) {
    throw invalid('A vector of zeros has no direction, so it has no cosine similarity.');
  }
  return fround(1 + fround(dot(a, b) / Math.sqrt(fround(dot(a, a) * dot(b, b))))) / 2;
}

function vectorTypeOf(call: Call, index: number): VectorType | undefined {
  const { node } = call.args[index];
  if (node.kind === 'list') {
    if (node.elements.length === 0) throw invalid('A vector needs at least one dimension.', { span: node.span });
    return { kind: 'vector', element: NATIVE.float, dimension: node.elements.length };
  }
  const type = call.args[index].likelyType();
  if (type && (type.kind !== 'vector' || type.element.kind !== 'float')) {
    throw wrongArgument(call, index, 'a vector of floats');
  }
  return type;
}

const similarity =
  (score: (a: Bytes, b: Bytes) => number): Family =>
  (call) => {
    requireArity(call, 2);
    const [left, right] = [0, 1].map((index) => vectorTypeOf(call, index));
    if (left && right && left.dimension !== right.dimension) {
      throw invalid(`${call.name} compares vectors of one length, not of ${left.dimension} and ${right.dimension}.`);
    }
    const type = left ?? right ?? typeOfArgument(call, 0);
    return [strict([type, type], 'float', (a, b) => fromFloat(score(a, b)))];
  };

export const SIMILARITY_FUNCTIONS: Record<string, Family> = {
  similarity_cosine: similarity(cosine),
  similarity_dot_product: similarity((a, b) => fround(1 + blockSum(products(a, b), 'before')) / 2),
  similarity_euclidean: similarity((a, b) => 1 / fround(1 + blockSum(squaredGaps(a, b), 'after'))),
};
