// The gates of Structured Text: Boolean assignments, the IF statements around them, and the sequence instructions.
import type { Branch, Statement, Value } from '../ir';
import { LONGEST_CIRCUIT, type Circuit, type Wire } from './circuit';
import { addContact, addOutput } from './rung-circuits';

const GATES: Partial<Record<string, 'and' | 'or' | 'xor'>> = { AND: 'and', OR: 'or', XOR: 'xor', '<>': 'xor' };

function addValue(circuit: Circuit, value: Value): Wire {
  if (value.type.kind !== 'BOOL' || !circuit.isPlain) return circuit.refuse();
  switch (value.kind) {
    case 'constant':
      return circuit.constant(value.value !== 0);
    case 'load':
      return circuit.read(value.place);
    case 'unary':
      return value.operator === 'NOT' ? circuit.not(addValue(circuit, value.operand)) : circuit.refuse();
    case 'binary': {
      const gate = GATES[value.operator];
      return gate
        ? circuit.join(gate, addValue(circuit, value.left), addValue(circuit, value.right))
        : circuit.refuse();
    }
    case 'instruction': {
      const enable = addValue(circuit, value.enable);
      if (value.call.form.declaration.contact) return addContact(circuit, value.call, enable);
      addOutput(circuit, value.call, enable);
      return enable;
    }
    default:
      return circuit.refuse();
  }
}

function addBranches(circuit: Circuit, conditions: readonly Value[], [first, ...others]: readonly Branch[]): void {
  const addBody = (): void => first.body.forEach((statement) => addStatement(circuit, statement));
  if (others.length === 0) return addBody();
  const condition = addValue(circuit, conditions[0]);
  circuit.onlyIf(condition, addBody);
  if (others.length > 1 || others[0].body.length > 0)
    circuit.onlyIf(circuit.not(condition), () => addBranches(circuit, conditions.slice(1), others));
}

function addAssignment(circuit: Circuit, statement: Extract<Statement, { kind: 'assign' }>): void {
  const { writeCount } = circuit;
  const value = addValue(circuit, statement.value);
  const controlled = 'blockedBy' in statement ? circuit.unlessBlocked(value, statement.blockedBy) : value;
  // A blocked assignment does not evaluate its value, so an edge contact there must not note its level.
  if (controlled !== value && circuit.writeCount > writeCount) circuit.refuse();
  circuit.write(statement.target, controlled);
}

export function addStatement(circuit: Circuit, statement: Statement): void {
  if (statement.weight > LONGEST_CIRCUIT) circuit.refuse();
  else if (statement.kind === 'evaluate') addValue(circuit, statement.value);
  else if (statement.kind === 'assign') addAssignment(circuit, statement);
  else if (statement.kind === 'choose' && statement.choice.kind === 'if' && !statement.lastTaken)
    addBranches(circuit, statement.choice.conditions, statement.branches);
  else circuit.refuse();
}
