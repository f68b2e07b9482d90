import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { FileDiagnostics } from '../../../gateway/project/file-diagnostics';
import { loadProject } from '../../../gateway/project/load';

const EXPORT = 'MAIN\nPLC Information:,QCPU Q12PRH\nStep No.,Line Statement,Instruction,I/O(Device)\n0,,LD,M0\n';

test.each(
  ['SP.CONTSW', 'SP_CONTSW'].flatMap((name) => [
    [name, 'main.st', `${name}(M0, K1, M1);`],
    [name, 'main.st', `M2 := ${name}(TRUE, 1, M1);`],
    [name, 'main.il', `LD M0\n${name} K1 M1\nEND`],
    [name, 'main.csv', `${EXPORT}1,,${name},K1\n,,,M1\n9,,END,\n`],
  ]),
)('%s in %s needs a redundant pair', (name, file, text) => {
  const dir = mkdtempSync(join(tmpdir(), 'rungate-'));
  writeFileSync(join(dir, 'rungate.yaml'), `format: 1\nprograms: [${file}]`);
  writeFileSync(join(dir, file), text);
  const diagnostics = new FileDiagnostics();
  loadProject(dir, diagnostics, { checkOnly: true });
  rmSync(dir, { recursive: true });
  expect(diagnostics.all).toMatchObject([
    { code: 'unsupported-instruction', message: `${name} needs a redundant pair, which rungate does not have.` },
  ]);
});
