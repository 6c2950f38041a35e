// `npm run docs:pictures [NAME…]`: runs the examples of the page's gallery and a figure of each study, and keeps a small plot of each.
import { scaleLinear, scaleLog } from 'd3-scale';
import { readFileSync, writeFileSync } from 'node:fs';
import type { Experiment } from '../src/experiment/format.ts';
import { prepare } from '../src/experiment/prepare.ts';
import { withSamplesTimes } from '../src/experiment/result.ts';
import { parseExperiment } from '../src/experiment/text.ts';
import { axisRange, type Figure } from '../src/presentation/figure.ts';
import { report } from '../src/report/report.ts';
import { run } from '../src/run/run.ts';
import { studies } from '../src/studies/index.ts';
import { clamp } from '../src/theory/integers.ts';
import { QUESTIONS, type Picture } from '../src/ui/gallery/questions.ts';

const FILE = 'src/ui/gallery/pictures.json';
const [WIDTH, HEIGHT, MOST_CURVES, LEAST_STEP] = [200, 100, 6, 3];
/** A picture this small needs no narrow intervals. */
const SHARE = 0.1;

function pictureOf(figure: Figure): Picture {
  const [x, y] = (['x', 'y'] as const).map((name) =>
    (figure[name].log ? scaleLog : scaleLinear)(axisRange(figure, name), name === 'x' ? [0, WIDTH] : [HEIGHT, 0]),
  );
  const measured = figure.series.filter(({ theory }) => !theory).slice(0, MOST_CURVES);
  return measured.map(({ curve, x: xs, y: ys, scatter }) => {
    const kept: number[][] = [];
    for (const [i, value] of ys.entries()) {
      const point = [x(xs[i]), clamp(y(value ?? NaN), 0, HEIGHT)].map(Math.round);
      const [lastX, lastY] = kept.at(-1) ?? [Infinity, Infinity];
      if (
        point[0] >= 0 &&
        point[0] <= WIDTH &&
        Math.hypot(point[0] - lastX, point[1] - lastY) >= LEAST_STEP &&
        !isNaN(point[1])
      )
        kept.push(point);
    }
    return [
      curve,
      kept.map((point, i) => (scatter ? `M${point.join(' ')}h2` : `${i ? 'L' : 'M'}${point.join(' ')}`)).join(''),
    ];
  });
}

const experiments = [
  ...QUESTIONS.map(
    ({ example }) => [example, parseExperiment(readFileSync(`examples/${example}.json`, 'utf8'))] as const,
  ),
  ...studies.map(({ name, figures }) => {
    const ofPeaks = figures.find(({ experiment }) =>
      ['ccdf', 'compare'].includes(prepare(experiment).experiment.measure.type),
    );
    return [name, (ofPeaks ?? figures[0]).experiment] as const;
  }),
];
const named = process.argv.slice(2);
const pictures = JSON.parse(readFileSync(FILE, 'utf8')) as Record<string, Picture>;
for (const [name, experiment] of experiments.filter(([own]) => named.length === 0 || named.includes(own))) {
  const result = await run(withSamplesTimes(prepare(experiment).experiment, SHARE) as Experiment);
  const figure = report(result)
    .figures.filter(({ series }) => series.length > 0)
    .at(QUESTIONS.find(({ example }) => example === name)?.figure ?? 0);
  if (!figure) throw new Error(`${name} has no curve to draw.`);
  pictures[name] = pictureOf(figure);
  writeFileSync(FILE, `${JSON.stringify(pictures)}\n`);
  console.log(name);
}
