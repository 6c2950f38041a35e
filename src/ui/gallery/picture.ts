import { html, svg, type TemplateResult } from 'lit';
import { colour } from '../../presentation/figure.ts';
import pictures from './pictures.json';
import type { Picture } from './questions.ts';

/** The stored picture of an example or a study, which `npm run docs:pictures` makes from a real run. */
export function pictureView(name: string): TemplateResult {
  const picture = (pictures as unknown as Record<string, Picture | undefined>)[name] ?? [];
  return html`<svg class="picture" viewBox="-4 -4 208 108" aria-hidden="true">
    <path d="M0 0V100H200" stroke="currentColor" stroke-width="1" />
    ${picture.map(([curve, path]) => svg`<path d=${path} stroke=${colour(curve)} />`)}
  </svg>`;
}
