// An ESLint rule for the layers in eslint.config.js. It follows each path, since names such as live/ occur at several depths.
const path = require('node:path');

const ROOT = path.join(__dirname, '..');

const partsOf = (file) => path.relative(ROOT, file).split(path.sep);
const stemOf = (name = '') => path.parse(name).name;

/** What is wrong with an import, judged in the folder where the two paths part. */
function mistakeIn(from, to, layersByFolder) {
  const depth = from.findIndex((part, at) => part !== to[at]);
  const folder = from.slice(0, depth).join('/') || '.';
  const layers = layersByFolder[folder];
  if (!layers) return undefined;
  const [user, used] = [stemOf(from[depth]), stemOf(to[depth])];
  const layerOf = (name) => layers.findIndex((layer) => layer.includes(name));
  const unlisted = [user, used].find((name) => layerOf(name) < 0);
  if (unlisted !== undefined) return `${path.join(folder, unlisted)} has no layer in eslint.config.js.`;
  if (layerOf(used) < layerOf(user)) return undefined;
  return `${user} may not import ${used}, which is not in a lower layer. Move what they share down: see docs/architecture.md.`;
}

module.exports = {
  meta: { type: 'problem', schema: [{ type: 'object' }] },
  create(context) {
    const check = ({ source }) => {
      if (typeof source?.value !== 'string' || !source.value.startsWith('.')) return;
      const target = path.join(path.dirname(context.filename), source.value);
      const message = mistakeIn(partsOf(context.filename), partsOf(target), context.options[0]);
      if (message) context.report({ node: source, message });
    };
    return { 'ImportDeclaration, ExportAllDeclaration, ExportNamedDeclaration, ImportExpression, TSImportType': check };
  },
};
