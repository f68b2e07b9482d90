import type { Span } from '../../diagnostics';
import { LIST_FORMS, ST_FORMS } from '../../instructions/catalog';
import { foldName } from '../../language/syntax';
import { standardFunctions } from '../library/functions';
import { refuse, type Context } from './context';
import type { Language } from './instructions';
import { suggest } from './names';

/** For an instruction whose declaration `needs` something. */
export function refuseUnsupported(context: Context, name: string, needs: string, span: Span): undefined {
  return refuse(context, 'unsupported-instruction', span, `${name} needs ${needs}, which rungate does not have.`);
}

export function refuseUnknownInstruction(context: Context, name: string, language: Language, span: Span): undefined {
  const other = (language === 'st' ? LIST_FORMS : ST_FORMS).get(foldName(name))?.[0];
  if (other?.declaration.needs) return refuseUnsupported(context, name, other.declaration.needs, span);
  if (other) {
    const spelling = language === 'st' ? other.st[0] : other.declaration.list === false ? undefined : other.name;
    const where = language === 'st' ? 'Structured Text' : 'a list';
    const cure = spelling ? `is written ${spelling} in ${where}` : `cannot be used in ${where}`;
    return refuse(context, 'unknown-instruction', span, `${name} ${cure}.`);
  }
  const known =
    language === 'st'
      ? [
          ...ST_FORMS.keys(),
          ...standardFunctions().keys(),
          ...context.project.functions.names(),
          ...context.scope.names(),
        ]
      : LIST_FORMS.keys();
  const kinds = language === 'st' ? 'an instruction, a function or a function block instance' : 'an instruction';
  return refuse(
    context,
    'unknown-instruction',
    span,
    `${name} is not ${kinds} that rungate knows.${suggest(context, name, known)}`,
  );
}
