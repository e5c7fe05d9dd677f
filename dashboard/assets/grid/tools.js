// What lies on top of a sheet: its menu, the search, the calendar, and the way to the next mistake.

import { element } from "./view.js";

export class Tools {
  constructor(sheet) {
    this.sheet = sheet;
    this.menu = element("div", "fms-menu", { role: "menu", popover: "manual" });
    this.note = element("div", "fms-note", { role: "alert", hidden: true });
    this.choices = element("datalist", "", { id: `fms-${Math.random().toString(36).slice(2)}` });
    this.search = element("input", "fms-search", { placeholder: "Find", hidden: true });
    this.calendar = element("input", "fms-calendar", { type: "date", tabIndex: -1 });
    this.calendar.title = "Pick a date";
    this.mistakes = element("button", "fms-mistakes", { tabIndex: -1, hidden: true });
    this.mistakes.textContent = "Go to the next mistake";
    const { menu, note, choices, search, calendar, mistakes } = this;
    sheet.root.append(menu, note, choices, search, calendar, mistakes);

    sheet.root.addEventListener("contextmenu", (event) => this.openMenu(event));
    for (const name of ["pointerdown", "keydown"]) {
      document.addEventListener(name, ({ target }) => this.putAway(target), true);
    }
    mistakes.onclick = () => this.nextMistake();
    search.onkeydown = (event) => this.onSearchKey(event);
    search.onblur = () => (search.hidden = true);
    calendar.onpointerdown = () => this.setCalendar();
    calendar.onchange = () => this.takeDate();
  }

  get marks() {
    const { marks, firstColumn } = this.sheet;
    return marks.map((mark) => ({ ...mark, column: mark.column ?? firstColumn }));
  }

  offerWayToMistakes() {
    this.mistakes.hidden = this.marks.every((mark) => this.sheet.view.boxOf(mark));
  }

  putAway(target) {
    this.note.hidden = true;
    if (this.menu.matches(":popover-open") && !this.menu.contains(target)) this.menu.hidePopover();
  }

  say(text) {
    Object.assign(this.note, { textContent: text, hidden: false });
  }

  refuse(count, room, noun) {
    this.say(
      `Nothing was pasted: the block has ${count} ${noun}, and there is room for ${room} from ` +
        "this cell. Copy it with its header row, or start in another cell.",
    );
  }

  openMenu(event) {
    const { sheet, menu } = this;
    if (!sheet.view.placeOf(event.target)) return;
    event.preventDefault();
    const copy = () => document.execCommand("copy");
    const paste = async () => {
      try {
        sheet.paste(await navigator.clipboard.readText());
      } catch {
        this.say("The browser does not let a menu read the clipboard. Press Ctrl+V.");
      }
    };
    const items = [
      ["Copy", "Ctrl C", copy],
      ["Paste", "Ctrl V", paste],
      ["Clear", "Del", () => sheet.clear()],
      ["Fill down", "Ctrl D", () => sheet.fillDown()],
      !sheet.data.closed && ["Insert rows", "Ctrl +", () => sheet.insertRows()],
      !sheet.data.closed && ["Remove rows", "Ctrl −", () => sheet.removeRows()],
      ["Find", "Ctrl F", () => this.openSearch()],
      document.fullscreenElement
        ? ["Leave full screen", "Esc", () => document.exitFullscreen()]
        : ["Full screen", "", () => sheet.root.requestFullscreen()],
    ];
    menu.replaceChildren(
      ...items.filter(Boolean).map(([textContent, keys, act]) => {
        const item = element("button", "", { textContent, role: "menuitem" });
        item.append(element("kbd", "", { textContent: keys, ariaHidden: "true" }));
        item.onclick = () => {
          menu.hidePopover();
          sheet.focus();
          act();
        };
        return item;
      }),
    );
    menu.showPopover();
    menu.style.left = `${Math.min(event.clientX, innerWidth - menu.offsetWidth)}px`;
    menu.style.top = `${Math.min(event.clientY, innerHeight - menu.offsetHeight)}px`;
  }

  nextMistake() {
    const { active } = this.sheet;
    const isLater = ({ row, column }) => (row - active.row || column - active.column) > 0;
    const next = this.marks.find(isLater) ?? this.marks[0];
    if (!next) return;
    this.sheet.select(next);
    this.sheet.focus();
    this.say(next.message);
  }

  openSearch() {
    this.search.hidden = false;
    this.search.focus();
    this.search.select();
  }

  onSearchKey(event) {
    const { draft, active } = this.sheet;
    if (event.key === "Escape") this.sheet.focus();
    if (event.key !== "Enter") return;
    const wanted = this.search.value.trim().toLowerCase();
    const count = draft.rows.length - 1;
    for (let step = 0; step <= count; step++) {
      const row = 1 + ((active.row - 1 + step) % count);
      const column = (draft.rows[row] ?? []).findIndex(
        (text, column) => (step || column > active.column) && text.toLowerCase().includes(wanted),
      );
      this.search.ariaInvalid = String(column < 0);
      if (column >= 0) return this.sheet.select({ row, column });
    }
  }

  suggest(choices) {
    this.choices.replaceChildren(...(choices ?? []).map((text) => new Option(text)));
    if (choices?.length) this.sheet.editor.setAttribute("list", this.choices.id);
    else this.sheet.editor.removeAttribute("list");
  }

  offerChoices() {
    const { sheet } = this;
    if (sheet.columns[sheet.active.column].kind === "moment") {
      this.setCalendar();
      this.calendar.showPicker();
    } else {
      sheet.edit(true);
      if (sheet.editor.list) sheet.editor.showPicker();
    }
  }

  setCalendar() {
    this.sheet.commit();
    const { row, column } = this.sheet.active;
    this.calendar.value = this.sheet.draft.cell(row, column).match(/^\d{4}-\d\d-\d\d/)?.[0] ?? "";
  }

  // The time of day stays.
  takeDate() {
    const { draft, active } = this.sheet;
    const date = this.calendar.value;
    const time = draft.cell(active.row, active.column).match(/ \d\d?:\d\d.*/)?.[0] ?? "";
    draft.write(active.row, active.column, [[date && date + time]]);
    this.sheet.draw();
    this.sheet.focus();
  }
}
