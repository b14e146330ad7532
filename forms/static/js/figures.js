// Numbers as people type and read them.
const format = new Intl.NumberFormat(document.documentElement.lang, { useGrouping: false, maximumFractionDigits: 6 });
export const shown = (value) => format.format(Number(value));

// NaN unless it is a number from `least` to `most`.
export function typedNumber(typed, least, most) {
  const digits = typed.replace(/\s/g, "").replace(",", ".");
  const value = /^(\d{1,9}(\.\d{0,6})?|\.\d{1,6})$/.test(digits) ? Number(digits) : NaN;
  return value >= least && value <= most ? value : NaN;
}

export const typedWagon = (typed) => typed.replace(/[\s-]/g, "").match(/^\d{8}$/)?.[0];

export const filled = (words, values) => words.replace(/\{(\w+)\}/g, (_, name) => (typeof values[name] === "number" ? shown(values[name]) : values[name]));
