import { Argument } from 'commander';
import { SCHEMA_NAMES, schemaText, type SchemaName } from '../../authoring/schemas';
import { Exit } from '../../common/command-error';
import type { CommandDefinition } from '../command';

export const command: CommandDefinition = {
  summary: 'print the JSON Schema of rungate.yaml or of scenario files, for editors',
  configure(schema) {
    schema.addArgument(new Argument('<kind>', 'the kind of file').choices(SCHEMA_NAMES));
  },
  run([kind]) {
    process.stdout.write(schemaText(kind as SchemaName));
    return Exit.ok;
  },
};
