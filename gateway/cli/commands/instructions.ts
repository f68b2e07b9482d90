import { FORMS, LIST_FORMS, type Form } from '../../../runtime/instructions/catalog';
import { Exit } from '../../common/command-error';
import { print, printJson } from '../../common/output';
import type { CommandDefinition } from '../command';

export const command: CommandDefinition<{ readonly json?: boolean }> = {
  summary: 'list every instruction that compiles',
  configure(instructions) {
    instructions.option('--json', 'print them as JSON, with their operands and errors');
  },
  run(_, { json }) {
    const entries = [...new Set(FORMS.map(({ name }) => name))].map((name) =>
      describe(name, LIST_FORMS.get(name) ?? FORMS.filter((form) => form.name === name)),
    );
    if (json) printJson(entries);
    else {
      const width = Math.max(...entries.map(({ name }) => name.length));
      print(
        entries
          .map(({ name, section, summary }) => `${name.padEnd(width)}  ${section.padEnd(7)}  ${summary}`)
          .join('\n'),
      );
    }
    return Exit.ok;
  },
};

interface Entry {
  readonly name: string;
  readonly st: readonly string[];
  readonly section: string;
  readonly summary: string;
  readonly pulse: boolean;
  /** In list order, for each form that has this spelling. */
  readonly operands: readonly (readonly object[])[];
  readonly errors: readonly number[];
}

function describe(name: string, forms: readonly Form[]): Entry {
  const [{ pulse, declaration }] = forms;
  return {
    name,
    st: [...new Set(forms.flatMap(({ st }) => st))],
    section: declaration.section,
    summary: declaration.summary,
    pulse,
    operands: forms.map(({ declaration: { operands, listOrder = Object.keys(operands) } }) =>
      listOrder.map((each) => ({ name: each, type: operands[each].type, access: operands[each].access })),
    ),
    errors: [...new Set(forms.flatMap((form) => form.declaration.errors))].sort((one, other) => one - other),
  };
}
