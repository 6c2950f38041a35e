import { html, nothing, type TemplateResult } from 'lit';
import type { Environment } from '../experiment/format.ts';
import { hashOf, readAddress } from './address.ts';
import { ExperimentView } from './experiment-view.ts';
import { PageElement } from './element.ts';
import { exampleNamed, openingFor } from './examples.ts';
import type { Question } from './gallery/questions.ts';
import { engine } from './session.ts';
import { GalleryView } from './views/gallery.ts';
import { OptimizeView } from './views/optimize.ts';
import { PapersView } from './views/papers.ts';
import { PerformanceView } from './views/performance.ts';
import { SearchView } from './views/search.ts';
import { Workbench } from './views/workbench.ts';

/** The page: a header, and the view that the address names. A view keeps its state while another is shown. */
export class CrestlabApp extends PageElement {
  private readonly workbench = new Workbench();
  private readonly performance = new PerformanceView();
  private readonly views = new Map<string, { title: string; element: PageElement }>([
    ['workbench', { title: 'Workbench', element: this.workbench }],
    ['examples', { title: 'Examples', element: new GalleryView((question) => this.ask(question)) }],
    ['papers', { title: 'Papers', element: new PapersView() }],
    ['search', { title: 'Codebook search', element: new SearchView() }],
    ['optimize', { title: 'Best code', element: new OptimizeView() }],
    ['performance', { title: 'Performance', element: this.performance }],
  ]);
  /** The experiment that each view opens with. The workbench's depends on the adapter. */
  private readonly openings = new Map<ExperimentView, string>();
  private readonly opened = new Set<ExperimentView>();
  private current = 'workbench';
  private environment?: Omit<Environment, 'crestlab'>;

  override connectedCallback(): void {
    super.connectedCallback();
    addEventListener('popstate', () => this.follow());
    addEventListener('dragover', (event) => event.preventDefault());
    addEventListener('drop', (event) => this.drop(event));
    this.follow();
    void engine.environment().then((environment) => {
      this.environment = this.performance.environment = environment;
      this.openings.set(this.workbench, JSON.stringify(openingFor(environment)));
      this.requestUpdate();
      if (!this.opened.has(this.workbench)) this.follow();
    });
  }

  protected override render(): TemplateResult {
    const { environment } = this;
    const tab = ([view, { title, element }]: [string, { title: string; element: PageElement }]): TemplateResult => {
      const go = (event: Event): void => {
        event.preventDefault();
        this.go(view, element instanceof ExperimentView && this.opened.has(element) ? element.experiment : undefined);
      };
      return html`<a href=${hashOf({ view })} aria-current=${view === this.current ? 'page' : nothing} @click=${go}
        >${title}</a
      >`;
    };
    const kind = environment?.backend === 'cpu' ? 'cpu backend' : 'WebGPU';
    return html`<header>
        <h1>Crestlab</h1>
        <nav aria-label="Views">${[...this.views].map(tab)}</nav>
        ${environment ? html`<p class="adapter">${kind} · ${environment.adapter}${environment.backend === 'webgpu' && environment.softwareAdapter ? ' (software)' : ''}</p>` : nothing}
      </header>
      <main>${this.views.get(this.current)?.element}</main>
      ${environment?.notice ? html`<footer class="notice">${environment.notice}</footer>` : nothing}`;
  }

  private go(view: string, experiment?: string): void {
    history.pushState(null, '', hashOf({ view, experiment }));
    this.follow();
  }

  private follow(): void {
    const { view, experiment } = readAddress();
    this.current = this.views.has(view) ? view : 'workbench';
    this.requestUpdate();
    const shown = this.views.get(this.current)?.element;
    if (!(shown instanceof ExperimentView)) return;
    if (shown !== this.workbench && !this.openings.has(shown)) this.openings.set(shown, shown.experiment);
    const wanted = experiment ?? this.openings.get(shown);
    if (wanted === undefined || (this.opened.has(shown) && wanted === shown.experiment)) return;
    this.opened.add(shown);
    void shown.open(wanted);
  }

  private showWorkbench(): Workbench {
    this.current = 'workbench';
    this.opened.add(this.workbench);
    this.requestUpdate();
    return this.workbench;
  }

  private ask({ example, asRecording }: Question): void {
    const [workbench, experiment] = [this.showWorkbench(), exampleNamed(example)];
    void (asRecording ? workbench.analyzeSignalOf(experiment) : workbench.visit(JSON.stringify(experiment), true));
    // The card that had the focus is gone, and may have been far down the page.
    scrollTo(0, 0);
    void this.updateComplete
      .then(() => workbench.updateComplete)
      .then(() => workbench.querySelector<HTMLElement>('.run button')?.focus());
  }

  private drop(event: DragEvent): void {
    const files = [...(event.dataTransfer?.files ?? [])];
    if (files.length === 0) return;
    event.preventDefault();
    void this.showWorkbench().openFiles(files);
  }
}

customElements.define('crestlab-app', CrestlabApp);
