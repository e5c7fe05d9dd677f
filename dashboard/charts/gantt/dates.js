// Puts dates on a Gantt chart's time axes, again after every zoom. The axes count working time
// where closed time is hidden. Plotly's own range breaks drift against the bars on panning.

function dateTicks({ start, unit, hidden }, [first, last], pixels) {
  const [MINUTE, HOUR, DAY] = [60e3, 3600e3, 86400e3];
  const STEPS = [
    ...[1, 5, 15, 30].map((count) => count * 1000),
    ...[1, 2, 5, 10, 15, 30].map((count) => count * MINUTE),
    ...[1, 2, 3, 4, 6, 12].map((count) => count * HOUR),
  ];
  const MONDAY = 4 * DAY;
  const ROOM = 66; // pixels between ticks

  const timeAt = (x) => hidden.reduce((time, [a, b]) => (time >= a ? time + b - a : time), x);
  const xOf = (time) => hidden.reduce((x, [a, b]) => x - Math.max(0, Math.min(time, b) - a), time);
  const momentAt = (x) => Math.round((start + timeAt(x) * unit) / 100) * 100;
  const dayOf = (moment) => Math.floor(moment / DAY);

  const [from, to] = [momentAt(first), momentAt(last)];
  if (Number.isNaN(new Date(from).getTime() + new Date(to).getTime())) return [];
  const room = (ROOM * (last - first)) / pixels;
  const days = (room * unit) / DAY;
  // Hidden time makes days narrower, and those that then crowd are left out below.
  const step =
    STEPS.find((each) => each >= room * unit) ??
    DAY * (days <= 3 ? Math.ceil(days) : 7 * Math.ceil(days / 7));
  const years = to - from > 300 * DAY;

  const ticks = [];
  for (let at = from - ((((from - MONDAY) % step) + step) % step); at <= to; at += step) {
    const x = xOf(Math.max((at - start) / unit, Math.min(first, 0)));
    if (x < first) continue;
    const moment = momentAt(x);
    let previous = ticks.at(-1);
    const newDay = !previous || dayOf(previous.moment) !== dayOf(moment);
    if (newDay && previous && !previous.newDay && x - previous.x < room) {
      ticks.pop();
      previous = ticks.at(-1);
    }
    if (previous && x - previous.x < 0.999 * room) {
      // The first tick is often a part of a day, and must not push a whole one out.
      if (!(newDay && ticks.length === 1 && x > previous.x && step < DAY)) continue;
      ticks.pop();
    }
    ticks.push({ x, moment, newDay });
  }
  return ticks.map(({ x, moment, newDay }) => {
    const [weekday, day, month, year, time] = new Date(moment).toUTCString().split(/,? /);
    const date = years ? `${Number(day)} ${month} ${year}` : `${weekday} ${Number(day)} ${month}`;
    const hour = step < DAY ? time.slice(0, step < MINUTE ? 8 : 5) : "";
    return { x, date: newDay ? `<b>${date}</b>` : " ", hour };
  });
}

async function writeDates(chart) {
  const dates = chart.layout.meta?.dates;
  if (!dates) return;
  const { range, _length: pixels } = chart._fullLayout.xaxis;
  const ticks = dateTicks(dates, range, pixels);
  const lines = (...texts) => texts.filter(Boolean).join("<br>");
  const tickvals = ticks.map(({ x }) => x);
  const below = ticks.map(({ date, hour }) => lines(hour, date));
  const { xaxis } = chart.layout;
  if (`${xaxis.tickvals} ${xaxis.ticktext ?? ""}` === `${tickvals} ${below}`) return;
  await Plotly.relayout(chart, {
    "xaxis.tickvals": tickvals,
    "xaxis.ticktext": below,
    "xaxis2.tickvals": tickvals,
    "xaxis2.ticktext": ticks.map(({ date, hour }) => lines(date, hour)),
  });
}
