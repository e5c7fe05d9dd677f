// Draws a sheet. Tabulator lays out the columns and keeps only the rows in sight in the page. The
// text and the marks are painted into its cells from the sheet, so an edit rebuilds nothing.

export const ROW_HEIGHT = 27;
export const HEADER_HEIGHT = 30;
const ROWS_MEASURED = 300;
const PADDING = 17;
const BOLD = 1.06;
const NARROWEST = 30;
const DATE_WIDTH = 84;
const WIDEST = 230;

const ruler = document.createElement("canvas").getContext("2d");
let loadingTabulator;

export function loadTabulator(folder) {
  const url = (path) => `${location.pathname.replace(/\/$/, "")}/${folder}/${path}`;
  const fetched = (tag, source) =>
    new Promise((onload, onerror) => {
      document.head.append(Object.assign(document.createElement(tag), source, { onload, onerror }));
    });
  loadingTabulator ??= Promise.all([
    fetched("script", { src: url("js/tabulator.min.js") }),
    fetched("link", { rel: "stylesheet", href: url("css/tabulator.min.css") }),
  ]).catch((error) => {
    loadingTabulator = undefined;
    throw error;
  });
  return loadingTabulator;
}

export function element(tag, className, properties = {}) {
  return Object.assign(document.createElement(tag), { className }, properties);
}

export class View {
  constructor(sheet) {
    this.sheet = sheet;
    this.table = new window.Tabulator(sheet.root.appendChild(element("div", "")), {
      height: "100%",
      layout: "fitColumns",
      rowHeight: ROW_HEIGHT,
      keybindings: false,
      columnDefaults: { headerSort: false, resizable: "header" },
      rowFormatter: (row) => (row.getElement().dataset.row = row.getIndex()),
    });
    this.table.on("tableBuilt", () => {
      this.holder = sheet.root.querySelector(".tabulator-tableholder");
      this.holder.tabIndex = -1;
      this.holder.addEventListener("scroll", () => sheet.placeEditor());
      this.body = this.holder.querySelector(".tabulator-table");
      new MutationObserver(() => this.paint()).observe(this.body, { childList: true });
      this.draw();
      document.fonts.ready.then(() => this.draw());
    });
    this.table.on("columnResized", () => sheet.placeEditor());
  }

  draw() {
    if (!this.body || !this.sheet.root.clientWidth) return;
    const { scrollLeft } = this.holder;
    const columns = this.columns();
    const signature = JSON.stringify(columns);
    if (signature !== this.signature) {
      const { scrollTop } = this.holder;
      this.signature = signature;
      this.table.setColumns(columns);
      this.holder.scrollTop = scrollTop;
    }
    const had = this.table.getDataCount();
    const wanted = this.sheet.rowCount;
    const rowsAfter = (count) =>
      Array.from({ length: wanted - count }, (_, index) => ({ id: count + index + 1 }));
    if (wanted < had || wanted > had + 5 || !had) this.table.replaceData(rowsAfter(0));
    else if (wanted > had) this.table.addData(rowsAfter(had));
    this.holder.scrollLeft = scrollLeft;
    this.paint();
  }

  columns() {
    const { draft, columns, data } = this.sheet;
    const sample = draft.rows.slice(1, ROWS_MEASURED);
    const { fontSize, fontFamily } = getComputedStyle(this.sheet.root);
    ruler.font = `${fontSize} ${fontFamily}`;
    const widthOf = (text) => ruler.measureText(text).width;
    const numbers = { cssClass: "fms-number", frozen: true, resizable: false };
    return [
      { ...numbers, width: 22 + 8 * Math.max(2, String(draft.rows.length).length) },
      ...columns.map(({ title, kind }, column) => {
        const texts = [...new Set(sample.map((cells) => cells[column] ?? ""))];
        const least = kind === "moment" ? DATE_WIDTH : title === "+" ? 0 : NARROWEST;
        const widest = Math.max(least, widthOf(title) * BOLD, ...texts.map(widthOf));
        // In steps, so that few edits change a width.
        const minWidth = Math.min(PADDING + 6 * Math.ceil(widest / 6), WIDEST);
        const frozen = column < data.pinned;
        return { minWidth, frozen, cssClass: `fms-${kind}`, widthGrow: title === "+" ? 0.01 : 1 };
      }),
    ];
  }

  paint() {
    const { draft, columns, marks, range, data } = this.sheet;
    const inColumns = (column) => range.left <= column && column <= range.right;
    this.cellsOf(0).forEach((cell, column) => {
      cell.querySelector(".tabulator-col-title").textContent = columns[column]?.title ?? "";
      cell.title = columns[column]?.help ?? "";
      cell.dataset.column = column;
      cell.classList.toggle("fms-within", inColumns(column));
    });
    for (const line of this.body.querySelectorAll(".tabulator-row")) {
      const row = Number(line.dataset.row);
      const inRows = range.top <= row && row <= range.bottom;
      const mistakes = marks.filter((mark) => mark.row === row);
      const show = (cell, text, said) => {
        if (cell.textContent !== text) cell.textContent = text;
        cell.title = said.map((mark) => mark.message).join("\n") || (text.length > 8 ? text : "");
        cell.ariaInvalid = said.length ? "true" : null;
      };
      const [number, ...cells] = line.querySelectorAll(".tabulator-cell");
      if (!number) continue;
      show(number, data.closed ? "" : String(row), mistakes);
      number.classList.toggle("fms-within", inRows);
      cells.forEach((cell, column) => {
        const said = mistakes.filter((mark) => mark.column === column);
        show(cell, draft.cell(row, column), said);
        cell.dataset.column = column;
        cell.ariaSelected = String(inRows && inColumns(column));
      });
    }
    this.sheet.placeEditor();
  }

  cellsOf(row) {
    const cells = row ? `[data-row="${row}"] .tabulator-cell` : ".tabulator-col";
    return [...this.sheet.root.querySelectorAll(cells)].slice(1);
  }

  // Row 0 is the header, and column -1 the row numbers.
  placeOf(target) {
    const cell = target?.closest?.(".tabulator-cell, .tabulator-col");
    if (!cell || !this.sheet.root.contains(cell)) return null;
    const row = Number(cell.closest(".tabulator-row")?.dataset.row ?? 0);
    return { row, column: Number(cell.dataset.column ?? -1) };
  }

  // The part of the page in which a column's cells can be seen.
  windowFor(column) {
    const { left, top } = this.holder.getBoundingClientRect();
    const pinned = this.sheet.root.querySelectorAll(".tabulator-col.tabulator-frozen");
    const cover = [...pinned].slice(0, column + 1).at(-1);
    return {
      top,
      bottom: top + this.holder.clientHeight,
      left: cover?.getBoundingClientRect().right ?? left,
      right: left + this.holder.clientWidth,
    };
  }

  // The place of a cell in the page, if it can be seen.
  boxOf({ row, column }) {
    const box = this.cellsOf(row)[column]?.getBoundingClientRect();
    if (!box) return null;
    const { top, bottom, left, right } = this.windowFor(column);
    const inRows = !row || (box.top > top - 9 && box.bottom < bottom + 9);
    return inRows && box.left > left - 9 && box.left < right ? box : null;
  }

  reveal({ row, column }) {
    if (!this.body) return;
    if (!this.cellsOf(row).length) this.table.scrollToRow(row, "top").catch(() => {});
    const box = this.cellsOf(row)[column]?.getBoundingClientRect();
    if (!box) return;
    const seen = this.windowFor(column);
    const beyond = (before, after) => Math.min(before, 0) || Math.max(after, 0);
    if (row) this.holder.scrollTop += beyond(box.top - seen.top, box.bottom - seen.bottom);
    this.holder.scrollLeft += beyond(box.left - seen.left, box.right - seen.right);
  }
}
