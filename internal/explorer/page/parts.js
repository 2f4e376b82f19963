// Takes a long value apart, so that a function, a record or a set can be shown with a line for each element.

/** A value of at most this many characters is shown whole. */
const longestWhole = 32;

/** @param {string} value */
export function isLong(value) {
  return value.length > longestWhole;
}

/**
 * Returns a value's opening bracket, its elements with their separators, and its closing bracket.
 * @param {string} value
 */
export function partsOf(value) {
  const parts = [];
  let depth = 0;
  let start = 0;
  for (const { 0: token, index } of value.matchAll(/"(?:\\.|[^"\\])*"|<<|>>|[()[\]{}]|, | @@ /g)) {
    const opens = ["<<", "(", "[", "{"].includes(token);
    const closes = [">>", ")", "]", "}"].includes(token);
    depth += Number(opens) - Number(closes);
    const separates = token === ", " || token === " @@ ";
    if ((opens || separates) && depth === 1) {
      parts.push(value.slice(start, index + token.length));
      start = index + token.length;
    } else if (closes && depth === 0) {
      parts.push(value.slice(start, index));
      start = index;
    }
  }
  return [...parts, value.slice(start)];
}

/**
 * Returns a part without its separator, which the last one lacks.
 * @param {string} part
 */
export function bare(part) {
  return part.replace(/(, | @@ )$/, "");
}
