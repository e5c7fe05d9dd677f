// What the server cannot know or do: the theme, and holding input back after a lost connection.

let toldDark = null;

function isDark(element) {
  const [red, green, blue] = getComputedStyle(element).color.match(/[\d.]+/g).map(Number);
  return red + green + blue > 3 * 128; // light text
}

// A restarted server does not know the widgets on screen, so what is typed into them would be lost.
function holdInputUntilRedrawn(app) {
  let phase = "drawn";
  new MutationObserver(() => {
    const connected = app.dataset.testConnectionState === "CONNECTED";
    const running = app.dataset.testScriptState === "running";
    if (!connected) phase = "lost";
    else if (phase === "lost" && running) phase = "drawing";
    else if (phase === "drawing" && !running) phase = "drawn";
    const content = app.querySelector('[data-testid="stMainBlockContainer"]');
    // Without a server Streamlit disables the widgets itself, and the charts can still be read.
    content?.toggleAttribute("inert", connected && phase !== "drawn");
  }).observe(app, { attributeFilter: ["data-test-connection-state", "data-test-script-state"] });
}

document.querySelectorAll(".stApp").forEach(holdInputUntilRedrawn);

export default function ({ data, parentElement, setStateValue }) {
  const dark = isDark(parentElement.host ?? parentElement);
  if (dark !== data.dark && dark !== toldDark) setStateValue("dark", (toldDark = dark));
}
