import type { Place } from '../../model/diagnostic.js';
import { isOnlySensor } from '../../model/moving.js';
import type { ResultHeader } from '../../model/result.js';
import { describeEnd, LIKELIEST_FAILURE, type Drawn, type Trace, type Traces } from '../../model/trace.js';
import { figure, probabilityFigure } from '../content/phrases.js';
import { placeText } from '../content/verdict.js';
import { fill, html, type Child } from './dom.js';
import { editor } from './host.js';
import { button, caption, heading, table, tableRow, type Column, type Switch } from './widgets.js';

export function drawTraces(
  { objective, moving }: ResultHeader,
  { likeliestFailure, episodes }: Traces,
  showsEpisodes: Switch,
  isNominal = false,
): Child[] {
  const draw = (title: string, trace: Trace): Child[] =>
    drawTrace(title, trace, objective === 'cost' ? 'Cost' : 'Reward');
  const toggle = button(
    showsEpisodes.key,
    showsEpisodes.isOn ? 'Hide the episodes' : 'Show random episodes',
    showsEpisodes.flip,
  );
  return [
    heading('h2', 'Step by step', episodes.length > 0 && toggle),
    caption(
      isNominal
        ? 'These are example runs in the nominal model, which misses the threshold.'
        : `These are example runs under the witness, which is the most harmful model that was found. The sign ▲ marks ${isOnlySensor(moving) ? 'an observation' : 'a state or an observation'} that the witness makes more likely, and is followed by the nominal probability and the new one.`,
    ),
    ...(likeliestFailure
      ? draw(
          `${LIKELIEST_FAILURE}, with probability ${probabilityFigure(likeliestFailure.probability, 3)}`,
          likeliestFailure,
        )
      : [caption(`No run was found that fails${isNominal ? '' : ' because of the witness'}.`)]),
    ...(showsEpisodes.isOn ? episodes.flatMap((trace, index) => draw(`Episode ${index + 1}`, trace)) : []),
  ];
}

function drawTrace(title: string, trace: Trace, rewardTitle: string): Child[] {
  const hasRewards = trace.steps[0].reward !== undefined;
  const columns: Column[] = ['Step', 'State', 'Node', 'Action', 'Observation'].map((name) => ({ title: name }));
  if (hasRewards) columns.push({ title: rewardTitle, kind: 'number' });
  const rows = trace.steps.map(({ state, arrival, node, nodePlace, action, observed, reward = 0 }, step) => {
    const cells = [
      String(step + 1),
      arrival ? marked(`${title} ${step} state`, state, arrival) : state,
      linked(`${title} ${step} node`, node, nodePlace),
      action,
      observed && marked(`${title} ${step} seen`, observed.observation, observed),
    ];
    return tableRow(columns, hasRewards ? [...cells, figure(reward)] : cells);
  });
  return [html('h3', {}, title), table(title, columns, [html('tbody', {}, ...rows)]), caption(describeEnd(trace))];
}

/** An outcome, with its probabilities if the witness made it likelier. */
function marked(key: string, name: string, drawn: Drawn): Child {
  const [nominal, worst] = [drawn.nominal, drawn.worst].map((probability) => probabilityFigure(probability, 3));
  const shift = Number(worst) > Number(nominal) && html('span', { class: 'rises' }, ` ▲ ${nominal} → ${worst}`);
  return html('span', {}, linked(key, name, drawn.place), shift);
}

/** A name that leads to its source in the editor. */
function linked(key: string, name: string, place: Place | undefined): Child {
  if (!place || !editor) return html('span', { title: place && placeText(place) }, name);
  const link = button(key, name, () => editor?.postMessage({ type: 'reveal', place }));
  return fill(link, { class: 'link', title: placeText(place) }, []);
}
