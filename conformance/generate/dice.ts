import { Random } from '../../src/worker-engine/host/random';

/** The engine's seeded generator, with the throws that writing statements takes. */
export class Dice extends Random {
  chance(probability: number): boolean {
    return this.fraction() < probability;
  }

  /** Both ends are included. */
  between(low: number, high: number): number {
    return low + this.below(high - low + 1);
  }

  times<T>(low: number, high: number, make: (index: number) => T): T[] {
    return Array.from({ length: this.between(low, high) }, (_, index) => make(index));
  }

  /** Different ones, in a random order. */
  some<T>(choices: readonly T[], low: number, high: number): T[] {
    const left = [...choices];
    return this.times(low, high, () => left.splice(this.below(left.length), 1)).flat();
  }

  weighted<T>(choices: readonly (readonly [weight: number, make: () => T])[]): T {
    let left = this.fraction() * choices.reduce((total, [weight]) => total + weight, 0);
    return (choices.find(([weight]) => (left -= weight) < 0) ?? choices[0])[1]();
  }

  /** The text, or nothing. */
  maybe(probability: number, text: string): string {
    return this.chance(probability) ? text : '';
  }
}
