// The gates of the sequence instructions. They must do what the instructions' own `emit` does.
import type { InstructionCall, Place, RungStep } from '../ir';
import { LONGEST_CIRCUIT, type Circuit, type Wire } from './circuit';

/** A contact on a bit. One whose name ends in I is inverted. */
const BIT_CONTACT = /^(?:LD|AND?|OR)[PF]?(I?)$/;

/** The instruction's only operand, if that is a bit in memory. */
function bitOf({ operands }: InstructionCall): Place | undefined {
  const [only, another] = Object.values(operands);
  return only?.type === 'bit' && !another && only.value.kind === 'load' ? only.value.place : undefined;
}

function edgeOf(circuit: Circuit, memory: Place | undefined, isRising: boolean, level: Wire): Wire {
  const last = circuit.read(memory);
  circuit.write(memory, level);
  return isRising ? circuit.join('andNot', level, last) : circuit.join('andNot', last, level);
}

/** Gives the rung's new result. */
export function addContact(circuit: Circuit, call: InstructionCall, soFar: Wire | undefined): Wire {
  const { name, declaration } = call.form;
  const { contact, edge } = declaration;
  const detected = (level: Wire): Wire => (edge ? edgeOf(circuit, call.edge, edge === 'rising', level) : level);
  if (soFar !== undefined && name === 'INV') return circuit.not(soFar);
  if (soFar !== undefined && (name === 'MEP' || name === 'MEF')) return detected(soFar);
  const parts = BIT_CONTACT.exec(name);
  if (!parts) return circuit.refuse();
  const level = detected(circuit.read(bitOf(call)));
  const value = parts[1] ? circuit.not(level) : level;
  return soFar === undefined ? value : circuit.join(contact === 'or' ? 'or' : 'and', soFar, value);
}

export function addOutput(circuit: Circuit, call: InstructionCall, condition: Wire): void {
  const { name, declaration } = call.form;
  const bit = bitOf(call);
  // The annunciators' OUT, SET and RST call the host.
  if (!bit || declaration.run) return void circuit.refuse();
  const command = circuit.unlessBlocked(condition, call.blockedBy);
  switch (name) {
    case 'OUT':
      return circuit.write(bit, command);
    case 'SET':
    case 'RST':
      return circuit.onlyIf(command, () => circuit.write(bit, circuit.constant(name === 'SET')));
    case 'PLS':
    case 'PLF':
      return circuit.write(bit, edgeOf(circuit, call.edge, name === 'PLS', command));
    case 'FF':
      return circuit.write(bit, circuit.join('xor', edgeOf(circuit, call.trigger, true, command), circuit.read(bit)));
    default:
      circuit.refuse();
  }
}

export function addRung(circuit: Circuit, steps: readonly RungStep[]): void {
  if (steps.length > LONGEST_CIRCUIT) return void circuit.refuse();
  const results = new Map<number, Wire>();
  const result = (number: number): Wire => results.get(number) ?? circuit.refuse();
  for (const step of steps) {
    if (step.probes || !circuit.isPlain) return void circuit.refuse();
    if (step.kind === 'contact') {
      const soFar = step.call.form.declaration.contact === 'load' ? undefined : result(step.result);
      results.set(step.result, addContact(circuit, step.call, soFar));
    } else if (step.kind === 'and' || step.kind === 'or')
      results.set(step.result, circuit.join(step.kind, result(step.result), result(step.result + 1)));
    else if (step.kind === 'copy') results.set(step.result, result(step.from));
    else if (step.kind === 'output') addOutput(circuit, step.call, result(step.result));
    else circuit.refuse();
  }
}
