// A chart begins as wide as its frame at most. Buttons, the keys + - 0 and a pinch make it larger, and it then scrolls
// inside the frame.

const FACTOR = 1.5;
const MOST = 6;

const BUTTONS = `<button type="button" data-zoom="-" aria-label="Zoom out" title="Zoom out (-)">−</button
><button type="button" data-zoom="+" aria-label="Zoom in" title="Zoom in (+)">+</button
><button type="button" data-zoom="0" title="Fit (0)">Fit</button>`;

/** Returns a way to set the zoom, which does nothing once the user has chosen one. */
export function addZoom(frame: HTMLElement): (zoom: number) => void {
  const bar = document.createElement('div');
  bar.className = 'buttons zoom';
  bar.innerHTML = BUTTONS;
  frame.before(bar);
  let zoom = 1;
  let chosen = false;

  /** The point of the frame at `x` and `y` stays where it is. */
  const zoomTo = (wanted: number, x: number = frame.clientWidth / 2, y: number = frame.clientHeight / 2): void => {
    const [across, down] = [(frame.scrollLeft + x) / frame.scrollWidth, (frame.scrollTop + y) / frame.scrollHeight];
    zoom = Math.max(1, Math.min(MOST, wanted));
    frame.style.setProperty('--zoom', String(zoom));
    frame.classList.toggle('zoomed', zoom > 1);
    frame.scrollTo(across * frame.scrollWidth - x, down * frame.scrollHeight - y);
  };
  const act = (key: string | undefined): boolean => {
    const wanted = { '+': zoom * FACTOR, '=': zoom * FACTOR, '-': zoom / FACTOR, '0': 1 }[key ?? ''];
    if (wanted === undefined) return false;
    chosen = true;
    zoomTo(wanted);
    return true;
  };

  bar.addEventListener('click', ({ target }) => act((target as HTMLElement).dataset.zoom));
  for (const part of [frame, bar]) {
    part.addEventListener('keydown', (event) => {
      if (!event.ctrlKey && !event.metaKey && !event.altKey && act(event.key)) event.preventDefault();
    });
  }

  let zoomPerPixel = 0;
  const spread = ([one, other]: TouchList): number =>
    Math.max(1, Math.hypot(one.clientX - other.clientX, one.clientY - other.clientY));
  frame.addEventListener(
    'touchstart',
    ({ touches }) => {
      if (touches.length === 2) zoomPerPixel = zoom / spread(touches);
    },
    { passive: true },
  );
  frame.addEventListener(
    'touchmove',
    (event) => {
      const { touches } = event;
      if (touches.length !== 2) return;
      if (event.cancelable) event.preventDefault();
      const { left, top } = frame.getBoundingClientRect();
      const [one, other] = touches;
      const [x, y] = [(one.clientX + other.clientX) / 2 - left, (one.clientY + other.clientY) / 2 - top];
      chosen = true;
      zoomTo(zoomPerPixel * spread(touches), x, y);
    },
    { passive: false },
  );
  return (suggested) => {
    if (!chosen) zoomTo(suggested);
  };
}
