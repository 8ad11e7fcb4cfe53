/**
 * `MASKED WITH` in a table's definition. The mask is checked and kept, and hides nothing: with no authentication
 * every reader has the UNMASK permission, here as in Cassandra.
 */
import { invalid } from '../../../cql/errors';
import type { ColumnSpec } from '../../../cql/requests';
import type { Expression, Mask } from '../../../cql/syntax/ast';
import { bareTypeName } from '../../../cql/types/names';
import type { ColumnMask } from '../../schema/model';
import type { PrepareContext } from '../statement';
import { sameType, typeFit } from '../terms/type-fit';
import { type Argument, shown } from '../terms/operand';
import { termOperand } from '../terms/prepare-term';
import { Variables } from '../terms/term';
import { MASKING_FUNCTIONS } from './masking';
import { functionName } from './registry';
import { resolveCall } from './resolve';

export function prepareMask(mask: Mask, column: ColumnSpec, context: PrepareContext): ColumnMask {
  const { span } = mask;
  const name = functionName(mask.function, context);
  if (!Object.hasOwn(MASKING_FUNCTIONS, name)) {
    const hint = `The masking functions are ${Object.keys(MASKING_FUNCTIONS).join(', ')}.`;
    throw invalid(`${name} is not a masking function.`, { span, hint });
  }
  const masked: Argument = {
    node: { kind: 'column', name: { name: column.name, quoted: false, span }, span },
    likelyType: () => column.type,
    fit: (type) => typeFit(column.type, type),
  };
  const scope = { ...context, variables: new Variables([]) };
  const operands = mask.args.map((arg) => termOperand(arg, column, scope));
  const node: Expression = { kind: 'call', name: mask.function, args: mask.args, span };
  const chosen = resolveCall({ node, name, args: [masked, ...operands], home: column, context }, column.type);
  if (!sameType(chosen.returns, column.type)) {
    const [gives, wanted] = [chosen.returns, column.type].map(bareTypeName);
    throw invalid(`A mask must keep its column's type, ${wanted}, but ${name} gives ${gives}.`, { span });
  }
  const args = operands.map((operand, n) => {
    const type = chosen.parameters[n + 1];
    const value = operand.build({ ...column, name: `argument ${n + 2} of ${name}`, type }).constant;
    if (value === undefined) throw invalid(`A mask takes only constants, not ${shown(operand.node)}.`, { span });
    return { type, value };
  });

  return { function: name, args };
}
