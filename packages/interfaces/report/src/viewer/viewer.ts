// The functions of this folder reach the page as their own source text, so each may use only its arguments and the
// browser: no imports but types, and nothing else of its module.
import type { Scene, SceneField } from '../scene.ts';
import type { createCamera } from './camera.ts';
import type { Picture, paint } from './painter.ts';
import type { createRaster, Raster } from './raster.ts';
import type { tessellate } from './surface.ts';

/** What the viewer is made of. */
export interface ViewerParts {
  tessellate: typeof tessellate;
  createRaster: typeof createRaster;
  createCamera: typeof createCamera;
  paint: typeof paint;
}

/** Brings the markup of one view to life. */
export function startViewer(form: HTMLFormElement, parts: ViewerParts, palette: Picture['palette']): void {
  const find = <Found extends Element>(selector: string): Found => form.querySelector(selector) as Found;
  const input = (name: string): HTMLInputElement => find(`[name=${name}]`);
  const select = (name: string): HTMLSelectElement => find(`[name=${name}]`);
  const show = (name: string, shown: boolean): void =>
    void input(name).closest('label')?.toggleAttribute('hidden', !shown);
  const format = (value: number, digits = 4): string => {
    const rounded = Number(value.toPrecision(digits));
    const size = Math.abs(rounded);
    return size >= 1e5 || (size > 0 && size < 1e-3) ? rounded.toExponential().replace('+', '') : String(rounded);
  };

  const scene: Scene = JSON.parse(find('script').textContent);
  const canvas = find<HTMLCanvasElement>('canvas');
  const surface = parts.tessellate(scene.mesh);
  const outline = scene.outline && parts.tessellate(scene.outline);
  const everything = [...surface.positions, ...(outline?.positions ?? [])];
  const count = surface.elementOf.length;
  const unpacked = new Map<SceneField, Float32Array[]>();
  /** The real and imaginary parts of a field at the vertices. Only those of the latest few fields are kept. */
  function partsOf(field: SceneField): Float32Array[] {
    const { values, imaginary, components, onElements } = field;
    if (unpacked.size > 4) unpacked.clear();
    const found =
      unpacked.get(field) ??
      [values, imaginary].map((packed) =>
        packed ? surface.spread(packed, components.length, onElements) : new Float32Array(count * components.length),
      );
    unpacked.set(field, found);
    return found;
  }
  /** Re(A exp(iωt)) at the slider's phase. */
  function atPhase(field: SceneField): Float32Array {
    const [re, im] = partsOf(field);
    const angle = field.imaginary === undefined ? 0 : (input('phase').valueAsNumber * Math.PI) / 180;
    const [cosine, sine] = [Math.cos(angle), Math.sin(angle)];
    return angle === 0 ? re : re.map((value, k) => value * cosine - im[k] * sine);
  }
  /** The longest that the vector of entries `from` … `to` gets in a cycle: the half-axis of its ellipse. */
  function amplitude([re, im]: Float32Array[], from: number, to: number): number {
    let [sum, difference, mixed] = [0, 0, 0];
    for (let k = from; k < to; k++) {
      sum += re[k] * re[k] + im[k] * im[k];
      difference += re[k] * re[k] - im[k] * im[k];
      mixed += 2 * re[k] * im[k];
    }
    return Math.sqrt((sum + Math.sqrt(difference * difference + mixed * mixed)) / 2);
  }
  let [picture, raster, density, request, rest]: [Picture?, Raster?, number?, number?, number?] = [];

  function draw(pixels = 2): void {
    density = pixels;
    raster = parts.paint(canvas, camera, picture as Picture, density, parts.createRaster);
  }
  /** Coarsely while things change, and finely once they rest. */
  function redraw(): void {
    cancelAnimationFrame(request ?? 0);
    clearTimeout(rest);
    request = requestAnimationFrame(() => draw(1));
    rest = window.setTimeout(() => {
      cancelAnimationFrame(request ?? 0);
      draw();
    }, 150);
  }
  const camera = parts.createCamera(canvas, scene.flat, redraw);

  /** Lists `names`, keeps the choice if it is still among them, and returns its index. */
  function offer(name: string, names: readonly string[]): number {
    const list = select(name);
    if (JSON.stringify([...list.options].map(({ value }) => value)) !== JSON.stringify(names)) {
      const before = list.value;
      list.replaceChildren(...names.map((text) => new Option(text, text, false, text === before)));
    }
    show(name, names.length > 1);
    return list.selectedIndex;
  }

  const spans = new Map<string, Float32Array[]>();
  /** The least and the greatest value at each vertex over all frames, of a component or, for −1, of the magnitude. */
  function overTime(name: string, component: number): Float32Array[] {
    const key = `${component} ${name}`;
    const known = spans.get(key);
    if (known) return known;
    const [least, most] = [Infinity, -Infinity].map((end) => new Float32Array(count).fill(end));
    for (const field of scene.frames.flat().filter((each) => each.name === name)) {
      const [phasors, width] = [partsOf(field), field.components.length];
      for (let vertex = 0; vertex < count; vertex++) {
        const value =
          component < 0
            ? amplitude(phasors, width * vertex, width * (vertex + 1))
            : phasors[0][width * vertex + component];
        least[vertex] = Math.min(least[vertex], value);
        most[vertex] = Math.max(most[vertex], value);
      }
    }
    spans.set(key, [least, most]);
    return [least, most];
  }

  /** The values to show, and the `extremes` that they reach in a cycle. */
  function chosenValues(fields: SceneField[]): { title: string; values: Float32Array; extremes: Float32Array[] } {
    const field =
      fields[
        offer(
          'field',
          fields.map(({ name }) => name),
        )
      ];
    const { name = '', components = [''] } = field ?? {};
    const isVector = components.length > 1 && components.every((axis) => /^[xyz]$/.test(axis));
    const component = offer('component', isVector ? ['magnitude', ...components] : components) - Number(isVector);
    const title = `${name} ${select('component').value}`.trim();
    const vibrates = field?.imaginary !== undefined;
    show('part', vibrates);
    const [all, width] = [field ? atPhase(field) : new Float32Array(count).fill(Number.NaN), components.length];
    const values = new Float32Array(count).map((_, vertex) =>
      component < 0
        ? Math.hypot(...all.subarray(width * vertex, width * (vertex + 1)))
        : all[width * vertex + component],
    );
    if (!vibrates) return { title, values, extremes: scene.animated ? overTime(name, component) : [values] };
    const [phasors, first, span] = [partsOf(field), Math.max(0, component), component < 0 ? width : 1];
    const peaks = values.map((_, vertex) => amplitude(phasors, width * vertex + first, width * vertex + first + span));
    if (select('part').selectedIndex === 1) return { title: `amplitude of ${title}`, values: peaks, extremes: [peaks] };
    return { title, values, extremes: [peaks, peaks.map((peak) => (component < 0 ? 0 : -peak))] };
  }

  /** At the end of its slider, the largest displacement is drawn as a fifth of the body's size. */
  function deformedPositions(fields: SceneField[]): Float32Array {
    const field = fields.find(({ name, onElements }) => name === 'displacement' && !onElements);
    const [moves, phasors] = field ? [atPhase(field), partsOf(field)] : [new Float32Array(), []];
    const width = field?.components.length ?? 0;
    const columns = [...(scene.flat ? 'xy' : 'xyz')].map((axis, k) =>
      field?.components.some((name) => /^[xyz]$/.test(name))
        ? field.components.indexOf(axis)
        : k < width && width > 1
          ? k
          : -1,
    );
    const move = (k: number): number => (columns[k % 3] >= 0 && moves[width * Math.floor(k / 3) + columns[k % 3]]) || 0;
    const reach = (k: number): number => {
      const at = width * Math.floor(k / 3) + columns[k % 3];
      return (columns[k % 3] >= 0 && amplitude(phasors, at, at + 1)) || 0;
    };
    const largest =
      scene.animated && columns.some((column) => column >= 0)
        ? overTime('displacement', -1)[1].reduce((most, size) => Math.max(most, size), 0)
        : surface.positions.reduce((most, _, k) => Math.max(most, reach(k)), 0);
    const factor = largest > 0 ? Number(((input('deform').valueAsNumber * scene.size) / largest).toPrecision(2)) : 0;
    show('deform', largest > 0);
    input('factor').value = `× ${format(factor)}`;
    return factor > 0 ? surface.positions.map((x, k) => x + (factor * move(k)) / scene.size) : surface.positions;
  }

  function cut(): Picture['kept'] {
    const [, sign, name] = /([+-])(.)/.exec(select('cut').value) ?? [];
    show('depth', name !== undefined);
    if (!name) return () => 1;
    const axis = 'xyz'.indexOf(name);
    const half = everything.reduce((most, x, k) => (k % 3 === axis ? Math.max(most, x) : most), 0);
    // Slightly off the slider's steps, so that the cut does not lie in a face.
    const at = half * input('depth').valueAsNumber + Number(`${sign}1e-5`);
    input('place').value = format(Math.round(1e4 * (scene.centre[axis] / scene.size + at)) * 1e-4 * scene.size, 3);
    return (points, k) => (sign === '+' ? at - points[k + axis] : points[k + axis] - at);
  }

  /** The legend's ends are those of the nodes shown, unless the reader has typed others. */
  function limitsOf(extremes: Float32Array[], chosen: Picture['chosen'], typed: boolean): number[] {
    let [low, high] = [Infinity, -Infinity];
    for (const values of extremes)
      for (const vertex of surface.nodes) {
        if (!Number.isFinite(values[vertex]) || chosen?.has(surface.elementOf[vertex]) === false) continue;
        [low, high] = [Math.min(low, values[vertex]), Math.max(high, values[vertex])];
      }
    find('.legend').toggleAttribute('hidden', low > high);
    const given = ['low', 'high'].map((name) => Number.parseFloat(input(name).value));
    if (typed && given[0] < given[1]) [low, high] = given;
    const size = Math.max(Math.abs(low), Math.abs(high));
    if (high - low < 1e-6 * size) high = low;
    const digits = high > low ? Math.min(7, 4 + Math.max(0, Math.floor(Math.log10(size / (high - low))))) : 4;
    const ticks = form.querySelectorAll<HTMLInputElement>('.ticks > *');
    ticks.forEach((tick, k) => {
      const value = high + ((low - high) * k) / (ticks.length - 1);
      tick.value = format(Math.abs(value) < 1e-7 * size ? 0 : value, digits);
    });
    return [low, high];
  }

  let typed = false;
  function compose(): void {
    const fields = scene.frames[select('frame').selectedIndex] ?? [];
    const { title, values, extremes } = chosenValues(fields);
    find('.cycle').toggleAttribute(
      'hidden',
      fields.every(({ imaginary }) => imaginary === undefined),
    );
    input('angle').value = `${input('phase').value}°`;
    const group = scene.groups[select('group').selectedIndex - 1];
    const chosen = group && new Set(group);
    const positions = deformedPositions(fields);
    find('.legend b').textContent = title;
    // A marker moves with the nearest vertex.
    const markers = (input('markers').checked ? scene.markers : []).map(({ name, point }) => {
      let [nearest, least] = [0, Infinity];
      for (let k = 0; k < positions.length && positions !== surface.positions; k += 3) {
        const gap = Math.hypot(...point.map((x, axis) => x - surface.positions[k + axis]));
        if (gap < least) [nearest, least] = [k, gap];
      }
      return { name, point: point.map((x, axis) => x + positions[nearest + axis] - surface.positions[nearest + axis]) };
    });
    const limits = limitsOf(extremes, chosen, typed);
    const [kept, showsMesh, flat] = [cut(), input('mesh').checked, scene.flat];
    picture = { surface, outline, positions, values, limits, palette, chosen, kept, showsMesh, flat, markers };
  }

  function look(): void {
    const { chosen, positions } = picture as Picture;
    const inGroup = (_: number, k: number): boolean => chosen?.has(surface.elementOf[Math.floor(k / 3)]) ?? false;
    camera.reset(select('side').value, chosen?.size ? positions.filter(inGroup) : everything);
    draw();
  }

  form.onsubmit = (event) => event.preventDefault();
  form.oninput = form.onchange = ({ type, target }) => {
    const { name, type: kind } = target as HTMLInputElement;
    if (type !== (kind === 'range' ? 'input' : 'change')) return;
    if (name === 'side') return look();
    if (['field', 'component', 'part', 'low', 'high'].includes(name)) typed = kind === 'text';
    compose();
    return name === 'group' ? look() : kind === 'range' ? redraw() : draw();
  };
  let playing: number | undefined;
  /** A cycle in two seconds, however slowly it is drawn. */
  input('play').onclick = () => {
    const [start, from] = [performance.now(), input('phase').valueAsNumber];
    const advance = (): void => {
      input('phase').valueAsNumber = (from + 0.18 * (performance.now() - start)) % 360;
      compose();
      draw(1);
    };
    clearInterval(playing);
    playing = playing === undefined ? window.setInterval(advance, 30) : undefined;
    input('play').textContent = playing === undefined ? 'Play' : 'Pause';
    if (playing === undefined) draw();
  };
  if (scene.animated) {
    // The first frame is at rest, and would show nothing.
    select('frame').selectedIndex = Math.ceil((scene.frames.length - 1) / 3);
    input('animate').onclick = () => {
      const advance = (): void => {
        select('frame').selectedIndex = (select('frame').selectedIndex + 1) % scene.frames.length;
        compose();
        draw(1);
      };
      clearInterval(playing);
      playing = playing === undefined ? window.setInterval(advance, 100) : undefined;
      input('animate').textContent = playing === undefined ? 'Play' : 'Pause';
      if (playing === undefined) draw();
    };
  }
  input('fit').onclick = canvas.ondblclick = look;
  canvas.addEventListener('pointermove', ({ offsetX, offsetY }) => {
    const { value, nearness } = (raster as Raster).at((density ?? 1) * offsetX, (density ?? 1) * offsetY);
    const point = camera.unproject(offsetX, offsetY, nearness).slice(0, scene.flat ? 2 : 3);
    const step = 10 ** Math.floor(Math.log10(scene.size / 1000));
    const place = point.map((x, k) => format(step * Math.round((scene.centre[k] + scene.size * x) / step), 9));
    const where = picture?.positions === surface.positions ? ` at (${place.join(', ')})` : '';
    input('reading').value = nearness > -Infinity && Number.isFinite(value) ? format(value) + where : '';
  });
  compose();
  look();
  let width = canvas.clientWidth;
  new ResizeObserver(() => {
    if (canvas.clientWidth !== width) look();
    width = canvas.clientWidth;
  }).observe(canvas);
}
