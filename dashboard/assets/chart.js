// Draws a Plotly figure, and later figures into the same element, which keeps the reader's zoom.

let loading;

function loadPlotly(path) {
  loading ??= new Promise((resolve, reject) => {
    const script = document.createElement("script");
    script.src = `${location.pathname.replace(/\/$/, "")}/${path}`;
    script.onload = () => resolve(window.Plotly);
    script.onerror = (error) => {
      loading = undefined;
      reject(error);
    };
    document.head.append(script);
  });
  return loading;
}

// A chart that can be lower ends where the window does, as far as it can.
function heightOf(chart) {
  const { height, lowest } = chart.wanted;
  const scrolled = chart.closest('[data-testid="stMain"]')?.scrollTop ?? 0;
  const top = chart.getBoundingClientRect().top + (chart.closest(".st-key-side") ? 0 : scrolled);
  const fitted = Math.min(height, Math.max(lowest ?? height, Math.floor(innerHeight - top)));
  chart.style.height = `${fitted}px`;
  return fitted;
}

// Plotly fails if a chart is purged while it is being drawn.
function inTurn(chart, step) {
  chart.turn = Promise.resolve(chart.turn).then(step, step);
}

function draw(chart) {
  inTurn(chart, () => drawNow(chart));
}

async function drawNow(chart) {
  const Plotly = await loadPlotly(chart.wanted.library);
  const { figure, config, clickable } = chart.wanted;
  if (chart.drawn === figure || !chart.isConnected || !chart.clientWidth) return;
  const first = chart.drawn === undefined;
  chart.drawn = figure;
  const { data, layout } = JSON.parse(figure);
  layout.width = chart.clientWidth;
  const height = heightOf(chart);
  if (height < layout.height) squeeze(layout, height); // from CHART_SCRIPT
  await Plotly.react(chart, data, layout, { ...config, responsive: false });
  if (first) finishGantt(chart); // from CHART_SCRIPT
  if (first && clickable) {
    chart.on("plotly_click", ({ points: [point] }) => {
      chart.report("clicked", { customdata: point.customdata });
    });
  }
}

function fit(chart) {
  const width = chart.clientWidth;
  if (chart.drawn === undefined) draw(chart);
  else if (width && width !== chart.layout?.width) {
    chart.drawn = "";
    draw(chart);
  }
}

export default function ({ data, parentElement, setTriggerValue }) {
  const chart = parentElement.querySelector(".fms-chart");
  chart.wanted = data;
  chart.report = setTriggerValue;
  if (chart.drawn === undefined) heightOf(chart);
  chart.setAttribute("aria-label", data.description);
  if (!chart.observer) {
    chart.observer = new ResizeObserver(() => fit(chart));
    chart.observer.observe(chart);
  }
  draw(chart);
  return () => {
    chart.observer.disconnect();
    chart.observer = undefined;
    inTurn(chart, () => {
      window.Plotly?.purge(chart);
      chart.drawn = undefined;
    });
  };
}
