// Writes on the bars of a Gantt chart, again after every zoom: each bar in view gets its label, and
// its start and end where they fit too. A paused one gets them on its widest piece in view.
// Plotly would first lay out the text of every bar, in view or not, which takes many seconds for a
// week's plan, and what it hides depends on the font.

function labelBars(chart) {
  const PADDING = 4;
  const GAP = 8;
  const ruler = document.createElement("canvas").getContext("2d");
  const widthOf = (text) => ruler.measureText(text).width;

  const asTyped = (text) => text.replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code));

  function cutToFit(text, fits) {
    const letters = [...text];
    let count = 3;
    while (count < letters.length && fits(`${letters.slice(0, count + 1).join("")}…`)) count += 1;
    return count > 3 ? `${letters.slice(0, count).join("")}…` : "";
  }

  // Each text for a bar, with its offset in pixels from the bar's middle.
  function textsFor({ label, shorter, start, end, width, height, whole }, size) {
    const fits = (text, room = width) => widthOf(text) + 2 <= room;
    const name = { text: label, bold: true };
    if (!fits(label)) {
      if (fits(label, height)) return [{ ...name, turned: true }];
      const text = shorter.find((each) => fits(each)) ?? cutToFit(shorter[0], fits);
      return text ? [{ ...name, text }] : [];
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

    // The pieces of one operation in one lane follow each other.
    const together = (a, b) =>
      trace.customdata[a] === trace.customdata[b] && trace.y[a] === trace.y[b];
    let widest;
    trace.text.forEach((label, index) => {
      const [from, to] = [trace.base[index], trace.base[index] + trace.x[index]];
      const left = xaxis.l2p(Math.max(from, first));
      const width = xaxis.l2p(Math.min(to, last)) - left;
      const [opens, closes] = [!together(index, index - 1), !together(index, index + 1)];
      if (opens || width > widest.width) {
        widest = { left, width, whole: { start: opens && from >= first, end: closes && to <= last } };
      }
      if (closes && widest.width >= size) write(index, asTyped(label), widest);
    });
    return group;

    function write(index, label, { left, width, whole }) {
      const [start, end, ...shorter] = trace.meta[index].map(asTyped);
      for (const item of textsFor({ label, shorter, start, end, width, height, whole }, size)) {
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
    }
  }

  chart.querySelector(".bar-labels")?.remove();
  const traces = chart.data?.filter((trace) => trace.textposition === "none" && trace.text);
  if (!traces?.length) return;
  const layer = element("g", { class: "bar-labels" });
  layer.append(...traces.map((trace) => labelsOf(trace, chart._fullLayout)));
  chart.querySelector(".barlayer")?.append(layer);
}

// To be called once for an element, after its first plot.
async function finishGantt(chart) {
  const finish = () => {
    labelBars(chart);
    return writeDates(chart);
  };
  chart.on("plotly_afterplot", finish);
  await finish();
}

// Lower lanes, with the legend as far above them as before.
function squeeze(layout, height) {
  const margins = layout.margin.t + layout.margin.b;
  layout.legend.y = 1 + ((layout.legend.y - 1) * (layout.height - margins)) / (height - margins);
  layout.height = height;
}
