// Draws the chart's file, for the screen and for paper.

// Paper gets a vector picture of the whole chart, drawn in the page's proportions.
async function drawForPaper({ data, layout }) {
  const draft = document.body.appendChild(document.createElement("div"));
  draft.style.cssText = "position: fixed; right: 100vw; top: 0";
  const margins = layout.margin.t + layout.margin.b;
  // Lower lanes leave the names larger.
  if (layout.height > 950) squeeze(layout, margins + Math.round(0.64 * (layout.height - margins)));
  layout.width = Math.max(1050, Math.round(1.6 * layout.height));
  await finishGantt(await Plotly.newPlot(draft, data, layout, { staticPlot: true }));
  const picture = encodeURIComponent(Plotly.Snapshot.toSVG(draft));
  document.getElementById("sheet").src = "data:image/svg+xml," + picture;
  Plotly.purge(draft);
  draft.remove();
}

window.showChart = async (figure, config) => {
  const untouched = structuredClone(figure);
  finishGantt(await Plotly.newPlot("chart", figure.data, figure.layout, config));
  setTimeout(() => drawForPaper(untouched));
};
