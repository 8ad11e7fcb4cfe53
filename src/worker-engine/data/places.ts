/** A trace names keys and positions exactly, so that a panel can ask an inspector what lies around them. */
import { fromHex, toHex } from '../../cql/bytes';
import type { Place } from '../trace/views';
import type { PartitionKey } from './keys';
import type { Position } from './rows';

export const placeOfKey = (key: PartitionKey): Place => toHex(key);
export const keyAt = (place: Place): PartitionKey => fromHex(place);

export const placeOf = ({ clustering, side }: Position): Place => [side, ...clustering.map(toHex)].join(':');

export function positionAt(place: Place): Position {
  const [side, ...values] = place.split(':');
  return { clustering: values.map(fromHex), side: Number(side) as Position['side'] };
}
