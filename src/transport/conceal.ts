/** Makes `console.log` and `util.inspect` hide one field. Reading it, spreading and JSON are unchanged. */
export function conceal<Holder extends object>(holder: Holder, field: string): Holder {
  return Object.defineProperty(holder, Symbol.for("nodejs.util.inspect.custom"), {
    value: () => ({ ...holder, [field]: `[hidden: read .${field}]` }),
  });
}
