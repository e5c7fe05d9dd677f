// The workspaces that this browser has opened. Only it knows them, and it tells the page when asked.

const LATEST = "fms-scheduler-workspace";
const OPENED = "fms-scheduler-workspaces";
const UNSTORED = "fms-scheduler-unstored"; // the latest, while nothing in it has changed
const MOST_OPENED = 100;

let told = "";

// Storage throws where the browser forbids it. The link in the address bar still works then.
function recall(key) {
  try {
    return localStorage.getItem(key) ?? "";
  } catch {
    return "";
  }
}

function remember(key, text) {
  try {
    localStorage.setItem(key, text);
  } catch {}
}

const words = (text) => text.split(" ").filter(Boolean);

export default function ({ data, setStateValue }) {
  const latest = recall(LATEST);
  document.body.classList.toggle("fms-returning", !data.settled && latest !== "");
  const first = data.stored ? [data.workspace, latest] : [latest];
  const opened = [...new Set([...first, ...words(recall(OPENED))])].filter(Boolean);
  remember(OPENED, opened.slice(0, MOST_OPENED).join(" "));
  // Only looking at a colleague's link does not replace the way back to one's own work.
  if (data.settled && (data.worked_on || !latest)) remember(LATEST, data.workspace);
  if (recall(LATEST) === data.workspace) remember(UNSTORED, data.stored ? "" : data.workspace);
  // Each answer costs a script run. A restarted server asks again, with another workspace.
  const answer = { to: data.workspace, latest, unstored: recall(UNSTORED), opened: [...opened].sort() };
  if ((!data.settled || data.listing) && JSON.stringify(answer) !== told) {
    told = JSON.stringify(answer);
    setStateValue("known", answer);
  }
}
