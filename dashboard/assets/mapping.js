// A file's first rows, with a selector for each column's meaning and for each time's unit.

const FIRST_PATIENCE_MS = 2000;
const OPENS_THE_LIST = new Set([" ", "Enter", "Tab", "F4"]);

function element(tag, properties = {}) {
  return Object.assign(document.createElement(tag), properties);
}

class Mapping {
  root = element("div", { className: "fms-mapping", role: "group" });
  cards = [];
  // Streamlit delivers only the latest value, so each one has all the choices made so far.
  choices = [];

  receive(data, send) {
    Object.assign(this, { data, send });
    this.root.ariaLabel = data.description;
    if (data.taken < this.choices.length) return; // it would take back what was just chosen
    while (this.cards.length > data.columns.length) this.cards.pop().root.remove();
    data.columns.forEach((column, at) => this.draw((this.cards[at] ??= this.card()), column));
  }

  // A message can get lost in a redraw, and nothing is drawn until the server has taken it.
  post(patience = FIRST_PATIENCE_MS) {
    clearTimeout(this.timer);
    if (this.data.taken >= this.choices.length || !this.root.isConnected) return;
    this.send({ id: this.data.id, choices: [...this.choices], patience });
    this.timer = setTimeout(() => this.post(2 * patience), patience);
  }

  card() {
    const card = { root: element("div", { className: "fms-column" }), rows: element("section") };
    card.meaning = this.selector("meaning", () => card.column.header, () => this.data.meanings);
    card.unit = this.selector("unit", () => card.column.meaning, () => this.data.units);
    card.root.append(card.meaning, card.rows, card.unit);
    this.root.append(card.root);
    return card;
  }

  // With 1,000 columns, a selector holds only its own value until it is used.
  selector(kind, subject, options) {
    const select = element("select", { className: `fms-${kind}` });
    let isStepping = false;
    const choose = () => {
      if (select.value === select.dataset.value) return;
      select.dataset.value = select.value;
      this.choices.push([kind, subject(), select.value]);
      this.post();
    };
    select.show = (value, isOpen = document.activeElement === select) => {
      if (select.dataset.value === value && (select.length > 1 || !isOpen)) return;
      const shown = options().filter(([each]) => each === value || (isOpen && each));
      if (!shown.some(([each]) => each === value)) shown.unshift([value, value]);
      select.replaceChildren(
        ...shown.map(([each, text, title]) => element("option", { value: each, text, title })),
      );
      select.value = select.dataset.value = value;
    };
    for (const type of ["focus", "pointerdown"]) {
      select.addEventListener(type, () => {
        isStepping = false;
        select.show(select.dataset.value, true);
      });
    }
    // Stepping through a closed list passes fields that other columns have, and would take them.
    select.addEventListener("keydown", (event) => {
      if (event.key === "Enter" && select.value !== select.dataset.value) {
        event.preventDefault();
        choose();
      }
      isStepping = !event.altKey && !OPENS_THE_LIST.has(event.key);
    });
    select.addEventListener("change", () => isStepping || choose());
    select.addEventListener("blur", choose);
    return select;
  }

  draw(card, column) {
    const { header, meaning, unit, cells, later } = column;
    if (card.column?.header !== header) {
      const line = (tag, text, className = "") =>
        element(tag, { textContent: text, title: text, className });
      const rows = cells.map((text) => line("div", text));
      card.rows.replaceChildren(line("b", header), ...rows, line("div", later, "fms-later"));
      card.meaning.ariaLabel = `Meaning of ${header}`;
      card.unit.ariaLabel = `Unit of ${header}`;
    }
    card.column = column;
    card.root.dataset.meaning = meaning;
    card.meaning.show(meaning);
    card.unit.hidden = unit === null;
    if (unit !== null) card.unit.show(unit);
  }
}

// It outlives its element, so that a redrawn page keeps the keyboard's place.
let mapping = null;

export default function ({ data, parentElement, setStateValue }) {
  const holder = parentElement.querySelector(".fms-mapping-holder");
  if (!holder) return;
  const isNew = mapping?.data.id !== data.id;
  if (isNew) mapping = new Mapping();
  if (mapping.root.parentElement !== holder) holder.replaceChildren(mapping.root);
  mapping.receive(data, (message) => setStateValue("choices", message));
  if (isNew) holder.closest(".st-key-mapping")?.scrollIntoView({ block: "nearest" });
}
