/** How alike two vectors are, scaled so that more is closer. Each step rounds to a float, as in Cassandra. */
import { type Bytes, fromFloat, toFloat } from '../../../cql/bytes';
import { invalid } from '../../../cql/errors';
import { NATIVE, type VectorType } from '../../../cql/types/type';
import { type Call, type Family, requireArity, strict, typeOfArgument, wrongArgument } from './function';

const { fround } = Math;

function sumOver(a: Bytes, b: Bytes, term: (x: number, y: number) => number): number {
  let sum = 0;
  for (let at = 0; at < a.length; at += 4) sum = fround(sum + fround(term(toFloat(a, at), toFloat(b, at))));
  return sum;
}

const dot = (a: Bytes, b: Bytes): number => sumOver(a, b, (x, y) => x * y);

function cosine(a: Bytes, b: Bytes): number {
  if ([a, b].some((vector) => sumOver(vector, vector, Math.abs) === 0)) {
    throw invalid('A vector of zeros has no direction, so it has no cosine similarity.');
  }
  return fround(1 + fround(dot(a, b) / Math.sqrt(fround(dot(a, a) * dot(b, b))))) / 2;
}

function vectorTypeOf(call: Call, index: number): VectorType | undefined {
  const { node } = call.args[index];
  if (node.kind === 'list') return { kind: 'vector', element: NATIVE.float, dimension: node.elements.length };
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
  similarity_dot_product: similarity((a, b) => fround(1 + dot(a, b)) / 2),
  similarity_euclidean: similarity((a, b) => 1 / fround(1 + sumOver(a, b, (x, y) => fround(x - y) ** 2))),
};
