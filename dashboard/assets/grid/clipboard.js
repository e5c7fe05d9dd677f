// Blocks of cells as spreadsheets put them on the clipboard: tabs between cells, and quotes round a
// cell that holds a tab, a line break or a quote.

const CELL = /(?:"((?:[^"]|"")*)"|([^\t\n]*))(\t|\n|$)/y;
const UNITS = /(?<![a-z])(s|secs?|m|mins?|minutes?|h|hrs?|hours?|d|days?|t)(?![a-z])/gi;

// A time or a date, and not a name such as `5-axis mill`.
const isNumber = (text) => /^\d\P{L}*$/u.test(text.replace(UNITS, ""));
const lowered = (texts) => new Set(texts.map((text) => text.toLowerCase()));
const countIn = (known, texts) => texts.filter((text) => known.has(text.toLowerCase())).length;

export function blockFrom(text) {
  const lines = text.replace(/\r\n?/g, "\n").replace(/\n$/, "");
  const block = [[]];
  CELL.lastIndex = 0;
  for (;;) {
    const [, quoted, bare, end] = CELL.exec(lines);
    block.at(-1).push((bare ?? quoted.replaceAll('""', '"').replace(/[\t\n]+/g, " ")).trim());
    if (!end) return block;
    if (end === "\n") block.push([]);
  }
}

export function textFrom(block) {
  const guarded = (text) => (/^"|[\t\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);
  return block.map((cells) => cells.map(guarded).join("\t")).join("\n");
}

// `fields` are the table's own headers, and `names` those that a cell may hold too: its machines.
// `anyWords` also takes headers that this table does not have, where numbers stand below them.
export function startsWithHeader(block, fields, names, anyWords) {
  const [first, second] = block.slice(0, 2).map((cells) => cells.filter(Boolean));
  if (!second || first.length < 2) return false;
  if (countIn(lowered(fields), first) >= 2) return true;
  const matches = countIn(lowered([...fields, ...names]), first);
  const isMatrix = !block[0][0]; // it has no corner
  if (first.some(isNumber)) return isMatrix && matches === first.length;
  const coversSecond = first.length >= second.length || isMatrix;
  return matches >= 2 || (anyWords && coversSecond && second.some(isNumber));
}

// Whether the block's column `at` holds times where a machine's name belongs.
export function holdsTimes(block, at, machines) {
  const texts = block.map((cells) => cells[at]).filter(Boolean);
  return texts.some(isNumber) && countIn(lowered(machines), texts) * 2 < texts.length;
}
