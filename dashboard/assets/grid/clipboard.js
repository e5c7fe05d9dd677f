// Blocks of cells as spreadsheets put them on the clipboard: tabs between cells, and quotes round a
// cell that holds a tab, a line break or a quote.

const CELL = /(?:"((?:[^"]|"")*)"|([^\t\n]*))(\t|\n|$)/y;

function blockFrom(text) {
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

function textFrom(block) {
  const guarded = (text) => (/^"|[\t\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);
  return block.map((cells) => cells.map(guarded).join("\t")).join("\n");
}

// `anyWords` also takes headers that this table does not have, where numbers stand below them.
function startsWithHeader(block, names, anyWords) {
  const known = new Set(names.map((name) => name.toLowerCase()));
  const [first, second] = block.slice(0, 2).map((cells) => cells.filter(Boolean));
  if (!second || first.length < 2) return false;
  const matches = first.filter((text) => known.has(text.toLowerCase())).length;
  const isNumber = (text) => /^\d/.test(text);
  if (first.some(isNumber)) return matches >= 2 && matches === first.length && !block[0][0];
  const coversSecond = first.length >= second.length || !block[0][0]; // a matrix has no corner
  return matches >= 2 || (anyWords && coversSecond && second.some(isNumber));
}
