// Every visible text outside the charts whose contrast, as WCAG defines it, is below `least`.

export default function (least) {
  const pixel = new OffscreenCanvas(1, 1).getContext("2d", { willReadFrequently: true });
  const channels = (colour) => {
    pixel.clearRect(0, 0, 1, 1);
    pixel.fillStyle = colour;
    pixel.fillRect(0, 0, 1, 1);
    const [red, green, blue, alpha] = [...pixel.getImageData(0, 0, 1, 1).data].map((c) => c / 255);
    return [red * alpha, green * alpha, blue * alpha, alpha];
  };
  const over = (top, below) => top.map((channel, at) => channel + below[at] * (1 - top[3]));

  function luminance(colour, element) {
    const { top, height } = element.getBoundingClientRect();
    const middle = top + height / 2;
    let seen = channels(colour);
    for (let layer = element; layer; layer = layer.parentElement) {
      const { backgroundColor, opacity, overflow } = getComputedStyle(layer);
      // A slider's value belongs to its thumb, but stands above it.
      const isApart = overflow === "visible" && layer.getBoundingClientRect().top > middle;
      if (!isApart) seen = over(seen, channels(backgroundColor));
      seen = seen.map((channel) => channel * opacity);
    }
    const [red, green, blue] = over(seen, [1, 1, 1, 1]).map((channel) =>
      channel <= 0.04045 ? channel / 12.92 : ((channel + 0.055) / 1.055) ** 2.4,
    );
    return 0.2126 * red + 0.7152 * green + 0.0722 * blue;
  }

  for (const fading of document.getAnimations()) {
    if (Number.isFinite(fading.effect.getComputedTiming().endTime)) fading.finish();
  }
  const exempt = "svg, canvas, :disabled, [data-disabled], [aria-disabled=true], [data-stale=true]";
  const found = [];
  for (const element of document.body.querySelectorAll("*")) {
    const isShown = element.checkVisibility({ opacityProperty: true, visibilityProperty: true });
    if (!isShown || element.closest(exempt)) continue;
    const own = [...element.childNodes].filter((node) => node instanceof Text);
    const hint = element.matches(":placeholder-shown") && element.placeholder;
    const typed = element.matches("[type=text], [type=number]") && element.value;
    const text = hint || typed || own.map((node) => node.data).join("");
    if (!text.trim()) continue;
    const { color } = getComputedStyle(element, hint ? "::placeholder" : null);
    const pair = [color, "transparent"].map((each) => luminance(each, element) + 0.05);
    const contrast = Math.max(...pair) / Math.min(...pair);
    if (contrast < least) found.push(`${contrast.toFixed(2)} in ${color}: ${text.slice(0, 40)}`);
  }
  return found;
}
