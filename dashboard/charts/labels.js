// Writes on the bars of a large Gantt chart, again after every zoom: each bar in view gets its
// label, or failing that its job's number, and its start and end where they fit too. Plotly would
// first lay out the text of every bar, in view or not, which takes many seconds for a week's plan.

function labelBars(chart) {
  const PADDING = 4;
  const GAP = 8;
  const ruler = document.createElement("canvas").getContext("2d");

  function element(tag, attributes) {
    const node = document.createElementNS("http://www.w3.org/2000/svg", tag);
    for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
    return node;
  }

  function labelsOf(trace, { xaxis, yaxis, font }) {
    const { size, color, weight } = trace.textfont;
    const group = element("g", { fill: color, "font-size": size, "font-family": font.family });
    const [first, last] = xaxis.range;
    const widthOf = (text) => ruler.measureText(text).width;
    ruler.font = `${weight} ${size}px ${font.family}`;

    trace.text.forEach((label, index) => {
      const start = trace.base[index];
      const end = Number((start + trace.x[index]).toFixed(3));
      const left = xaxis.l2p(Math.max(start, first));
      const right = xaxis.l2p(Math.min(end, last));
      if (right - left < size) return;
      const roomBeside = (text) => (right - left - widthOf(text)) / 2;
      const jobNumber = label.includes("-") ? label.split("-")[0] : label[0];
      const name = [label, jobNumber].find((text) => roomBeside(text) >= 1);
      if (!name) return;

      const write = (text, x, anchor, more) => {
        const place = { x, y: yaxis.l2p(trace.y[index]), dy: "0.35em", "text-anchor": anchor };
        group.appendChild(element("text", { ...place, ...more })).textContent = text;
      };
      write(name, (left + right) / 2, "middle", { class: "bartext", "font-weight": weight });
      if (roomBeside(label) < PADDING + Math.max(widthOf(start), widthOf(end)) + GAP) return;
      if (start >= first) write(start, left + PADDING, "start");
      if (end <= last) write(end, right - PADDING, "end");
    });
    return group;
  }

  function redraw() {
    chart.querySelector(".bar-labels")?.remove();
    const traces = chart.data.filter((trace) => trace.textposition === "none" && trace.text);
    if (!traces.length) return;
    const layer = element("g", { class: "bar-labels" });
    layer.append(...traces.map((trace) => labelsOf(trace, chart._fullLayout)));
    chart.querySelector(".barlayer")?.append(layer);
  }

  chart.on("plotly_afterplot", redraw);
  redraw();
}
