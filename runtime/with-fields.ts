/**
 * `{ ...base, ...more }` for code that runs over and over. When a literal opens with a spread and then adds a key, V8
 * gives each such object a hidden class of its own. Those go straight to the old heap, and pile up until a full collection.
 */
export const withFields = <Base extends object, More extends object>(base: Base, more: More): Base & More =>
  Object.assign({}, base, more);
