import { html, nothing, type TemplateResult } from 'lit';
import { styleMap } from 'lit/directives/style-map.js';
import { colour, theoryDash, theoryLabels, type Figure, type HeatMap } from '../presentation/figure.ts';
import { SHADES } from '../presentation/heat.ts';
import { Chart, type Zoom } from './chart.ts';
import { PageElement } from './element.ts';
import { readout } from './readout.ts';

function colourKey({ title, picks }: HeatMap): TemplateResult {
  return html`<span class="key">
    ${title} 0
    <span>${SHADES.map((shade) => html`<i style=${styleMap({ background: shade })}></i>`)}</span>
    1${picks ? '. Click the map to set the thresholds.' : ''}
  </span>`;
}

/** A figure with its legend, whose entries show and hide their curves. */
class CrestlabPlot extends PageElement {
  static override properties = { figure: { attribute: false } };
  declare figure: Figure;
  private chart?: Chart;
  private zoom?: Zoom & { readonly axes: string };
  /** What the user has switched from its default: numbers of measured curves, and labels of closed forms. */
  private readonly toggled = new Set<number | string>();
  private readonly redraw = (): void => this.requestUpdate();
  private readonly resizes = new ResizeObserver(this.redraw);
  private readonly theme = matchMedia('(prefers-color-scheme: dark)');

  override connectedCallback(): void {
    super.connectedCallback();
    this.resizes.observe(this);
    this.theme.addEventListener('change', this.redraw);
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.resizes.disconnect();
    this.theme.removeEventListener('change', this.redraw);
    this.chart?.destroy();
  }

  protected override render(): TemplateResult {
    const { figure } = this;
    const measured = figure.series.filter(({ theory }) => !theory);
    return html`<figure>
      <figcaption>
        <span>${figure.title}</span
        >${this.zoom ? html`<button type="button" @click=${() => this.zoomTo()}>Reset zoom</button>` : nothing}
      </figcaption>
      <div
        class="canvas ${figure.heat?.picks ? 'picking' : ''}"
        role="img"
        aria-label="${figure.y.title} against ${figure.x.title}"
        @click=${(event: MouseEvent) => this.pick(event)}
        @dblclick=${() => this.zoomTo()}
        @pointermove=${(event: MouseEvent) => this.read(event)}
        @pointerleave=${(event: MouseEvent) => this.read(event)}
      ></div>
      <p class="readout" aria-hidden="true"></p>
      <div class="legend">
        ${measured.map(({ label, curve, scatter }) => this.entry(curve, label, colour(curve), [], scatter))}
        ${theoryLabels(figure).map((label) => this.entry(label, label, 'currentColor', theoryDash(figure, label)))}
        ${figure.heat ? colourKey(figure.heat) : nothing}
      </div>
    </figure>`;
  }

  protected override updated(): void {
    const { figure } = this;
    const canvas = this.querySelector<HTMLElement>('.canvas');
    if (!canvas) return;
    this.chart ??= new Chart(canvas, (zoom) => this.zoomTo(zoom));
    const isShown = ({ curve, label, theory }: Figure['series'][number]): boolean =>
      this.isOn(curve) && (!theory || this.isOn(label));
    // A hidden series stays in the list, empty, so that the others keep their dash patterns.
    const series = figure.series.map((one) => (isShown(one) ? one : { ...one, x: [], y: [], band: undefined }));
    const [x, y] = (['x', 'y'] as const).map((name) => ({
      ...figure[name],
      range: this.zoom?.[name] ?? figure[name].range,
    }));
    this.chart.draw({ ...figure, series, x, y, square: figure.square && !this.zoom });
  }

  protected override willUpdate(): void {
    if (this.zoom?.axes !== this.figure.x.title + this.figure.y.title) this.zoom = undefined;
  }

  private isOn(key: number | string): boolean {
    return this.toggled.has(key) === this.figure.series.some(({ label, optional }) => optional && label === key);
  }

  private zoomTo(zoom?: Zoom): void {
    this.zoom = zoom && { ...zoom, axes: this.figure.x.title + this.figure.y.title };
    this.requestUpdate();
  }

  /** This follows the pointer, so it writes its one line and draws nothing else. */
  private read(event: MouseEvent): void {
    const line = this.querySelector('.readout');
    const place = event.type === 'pointerleave' ? undefined : this.chart?.valuesAt(event);
    const series = this.figure.series.filter(({ curve }) => this.isOn(curve));
    if (line) line.textContent = place ? readout({ ...this.figure, series }, place) : '';
  }

  /** Tells the page which options of the measure a click on a heat map sets. */
  private pick(event: MouseEvent): void {
    const { heat } = this.figure;
    const place = this.chart?.valuesAt(event);
    if (!heat?.picks || !place) return;
    const nearest = (centres: readonly number[], value: number): number =>
      centres.reduce((a, b) => (Math.abs(b - value) < Math.abs(a - value) ? b : a));
    const detail = { [heat.picks[0]]: nearest(heat.x, place[0]), [heat.picks[1]]: nearest(heat.y, place[1]) };
    this.dispatchEvent(new CustomEvent('pick', { detail, bubbles: true }));
  }

  private entry(key: number | string, label: string, stroke: string, dash: number[], dot = false): TemplateResult {
    const toggle = (): void => {
      if (!this.toggled.delete(key)) this.toggled.add(key);
      this.requestUpdate();
    };
    return html`<button type="button" aria-pressed=${this.isOn(key)} @click=${toggle}>
      <svg width="26" height="8" aria-hidden="true">
        <path
          d=${dot ? 'M20 4h0' : 'M0 4h26'}
          stroke=${stroke}
          stroke-linecap=${dot ? 'round' : 'butt'}
          stroke-width=${dot ? 7 : dash.length > 0 ? 1.2 : 3}
          stroke-dasharray=${dash.join(' ')}
        />
      </svg>
      ${label}
    </button>`;
  }
}

customElements.define('crestlab-plot', CrestlabPlot);
