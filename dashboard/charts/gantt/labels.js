// Writes on the bars of a Gantt chart, again after every zoom: each bar in view gets its label, and
// its start and end where they fit too. Plotly would first lay out the text of every bar, in view
// or not, which takes many seconds for a week's plan, and what it hides depends on the font.

function labelBars(chart) {
  const PADDING = 4;
  const GAP = 8;
  const ruler = document.createElement("canvas").getContext("2d");
  const widthOf = (text) => ruler.measureText(text).width;

  // Each text for a bar, with its offset in pixels from the bar's middle.
  function textsFor({ label, start, end, width, height, whole }, size) {
    const fits = (text, room = width) => widthOf(text) + 2 <= room;
    const name = { text: label, bold: true };
    if (!fits(label)) {
      if (fits(label, height)) return [{ ...name, turned: true }];
      const job = label.includes("-") ? label.split("-")[0] : label[0];
      return fits(job) ? [{ ...name, text: job }] : [];
    }
    const span = `${start}–${end}`;
    if (height > 2.6 * size && fits(span)) {
      return [{ ...name, down: -0.62 * size }, { text: span, down: 0.62 * size }];
    }
    const edge = width / 2 - PADDING;
    if (edge < widthOf(label) / 2 + GAP + Math.max(widthOf(start), widthOf(end))) return [name];
    return [
      name,
      whole.start && { text: start, right: -edge, anchor: "start" },
      whole.end && { text: end, right: edge, anchor: "end" },
    ].filter(Boolean);
  }

  function element(tag, attributes) {
    const node = document.createElementNS("http://www.w3.org/2000/svg", tag);
    for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
    return node;
  }

  function labelsOf(trace, { xaxis, yaxis, font }) {
    const { size, color, weight } = trace.textfont;
    const group = element("g", { fill: color, "font-size": size, "font-family": font.family });
    const [first, last] = xaxis.range;
    const height = Math.abs(yaxis.l2p(trace.width) - yaxis.l2p(0));
    ruler.font = `${weight} ${size}px ${font.family}`;

    trace.text.forEach((label, index) => {
      const start = trace.base[index];
      const end = Number((start + trace.x[index]).toFixed(3));
      const left = xaxis.l2p(Math.max(start, first));
      const width = xaxis.l2p(Math.min(end, last)) - left;
      if (width < size) return;
      const whole = { start: start >= first, end: end <= last };
      for (const item of textsFor({ label, start, end, width, height, whole }, size)) {
        const x = left + width / 2 + (item.right ?? 0);
        const y = yaxis.l2p(trace.y[index]) + (item.down ?? 0);
        const text = element("text", {
          transform: `translate(${x},${y})` + (item.turned ? "rotate(-90)" : ""),
          dy: "0.35em",
          "text-anchor": item.anchor ?? "middle",
          "font-weight": item.bold ? weight : 400,
          class: item.bold ? "bartext" : "bartime",
        });
        group.appendChild(text).textContent = item.text;
      }
    });
    return group;
  }

  function redraw() {
    chart.querySelector(".bar-labels")?.remove();
    const traces = chart.data?.filter((trace) => trace.textposition === "none" && trace.text);
    if (!traces?.length) return;
    const layer = element("g", { class: "bar-labels" });
    layer.append(...traces.map((trace) => labelsOf(trace, chart._fullLayout)));
    chart.querySelector(".barlayer")?.append(layer);
  }

  chart.on("plotly_afterplot", redraw);
  redraw();
}
