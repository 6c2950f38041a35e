import { html, nothing, type TemplateResult } from 'lit';
import { styleMap } from 'lit/directives/style-map.js';
import { colour, dashesOf, theoryDash, theoryLabels, type Figure, type HeatMap } from '../../presentation/figure.ts';
import { heatLevel, SHADES } from '../../presentation/heat.ts';
import { Chart } from './chart.ts';
import { PageElement } from '../element.ts';
import { readout } from './readout.ts';
import type { PlotState, Zoom } from './plot-state.ts';

/** The longest that systems allow between the clicks of a double click. */
const DOUBLE_CLICK_MILLISECONDS = 500;

function colourKey(heat: HeatMap): TemplateResult {
  const { title, picks, categories } = heat;
  if (categories)
    return html`<span class="key">
      ${title}
      ${categories.map((name, i) => html`<span><i style=${styleMap({ background: colour(i), width: '1em' })}></i></span> ${name} `)}
    </span>`;
  return html`<span class="key">
    ${title} ${heatLevel(heat, 0)}
    <span>${SHADES.map((shade) => html`<i style=${styleMap({ background: shade })}></i>`)}</span>
    ${heatLevel(heat, 1)}${picks ? '. Click the map to set the thresholds.' : ''}
  </span>`;
}

/** A figure with its legend, whose entries show and hide their curves. */
class CrestlabPlot extends PageElement {
  static override properties = { figure: { attribute: false }, state: { attribute: false } };
  declare figure: Figure;
  declare state: PlotState;
  private chart?: Chart;
  private pendingPick?: ReturnType<typeof setTimeout>;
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
    const dashes = dashesOf(figure, false);
    const measured = figure.series.flatMap(({ label, curve, scatter, theory }, i) =>
      theory ? [] : this.entry(label, colour(curve), dashes[i], scatter ? 7 : 3),
    );
    return html`<figure>
      <figcaption>
        <span>${figure.title}</span
        >${this.state.zoom ? html`<button type="button" @click=${() => this.zoomTo()}>Reset zoom</button>` : nothing}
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
        ${measured}
        ${theoryLabels(figure).map((label) => this.entry(label, 'currentColor', theoryDash(figure, label), 1.2))}
        ${figure.heat ? colourKey(figure.heat) : nothing}
      </div>
    </figure>`;
  }

  protected override updated(): void {
    const canvas = this.querySelector<HTMLElement>('.canvas');
    if (!canvas) return;
    this.chart ??= new Chart(canvas, ({ x, y }) =>
      this.zoomTo({ x: x ?? this.state.zoom?.x, y: y ?? this.state.zoom?.y }),
    );
    this.chart.draw(this.state.apply(this.figure));
  }

  private zoomTo(zoom?: Zoom): void {
    clearTimeout(this.pendingPick);
    this.state.zoom = zoom;
    this.requestUpdate();
  }

  /** This follows the pointer, so it writes its one line and draws nothing else. */
  private read(event: MouseEvent): void {
    const line = this.querySelector('.readout');
    const place = event.type === 'pointerleave' ? undefined : this.chart?.valuesAt(event);
    if (line) line.textContent = place ? readout(this.state.apply(this.figure), place) : '';
  }

  /** Tells the page which options of the measure a click on a heat map sets. */
  private pick(event: MouseEvent): void {
    const { heat } = this.figure;
    const place = this.chart?.valuesAt(event);
    if (!heat?.picks || !place || this.chart?.dragged || event.detail > 1) return;
    const nearest = (centres: readonly number[], value: number): number =>
      centres.reduce((a, b) => (Math.abs(b - value) < Math.abs(a - value) ? b : a));
    const detail = { [heat.picks[0]]: nearest(heat.x, place[0]), [heat.picks[1]]: nearest(heat.y, place[1]) };
    const send = (): boolean => this.dispatchEvent(new CustomEvent('pick', { detail, bubbles: true }));
    // In a zoomed plot this may be the first half of a double click, which only undoes the zoom.
    if (this.state.zoom) this.pendingPick = setTimeout(send, DOUBLE_CLICK_MILLISECONDS);
    else send();
  }

  /** A sample of over 3 pixels in width is a dot. */
  private entry(label: string, stroke: string, dash: number[], width: number): TemplateResult {
    const dot = width > 3;
    const toggle = (): void => {
      this.state.toggle(label);
      this.requestUpdate();
    };
    return html`<button type="button" aria-pressed=${this.state.isOn(this.figure, label)} @click=${toggle}>
      <svg width="26" height="8" aria-hidden="true">
        <path
          d=${dot ? 'M20 4h0' : 'M0 4h26'}
          stroke=${stroke}
          stroke-linecap=${dot ? 'round' : 'butt'}
          stroke-width=${width}
          stroke-dasharray=${dash.join(' ')}
        />
      </svg>
      ${label}
    </button>`;
  }
}

customElements.define('crestlab-plot', CrestlabPlot);
