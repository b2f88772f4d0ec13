// The frame around the views: signing in, the tabs, the theme, and the address.

import { address, json } from './api.js';
import { choose, empty, field, h, iconButton, problem, put } from './dom.js';
import { gapsView } from './gaps.js';
import { importView } from './import.js';
import { keep, recall } from './kept.js';
import { queryView } from './query.js';
import { seriesView } from './series.js';
import { ZONES, zone } from './text.js';

const VIEWS = [
  { name: 'gaps', title: 'Gaps', make: gapsView },
  { name: 'series', title: 'Series', make: seriesView },
  { name: 'query', title: 'Query', make: queryView },
  { name: 'import', title: 'Import', make: importView, writes: true },
];
const prefersDark = matchMedia('(prefers-color-scheme: dark)');
const logo = () => h('span.logo', {}, h('img', { src: 'console/files/icon.svg', alt: '' }), h('span', {}, 'Infill'));

/** The frame of the user who is signed in, if any. */
let frame;

function applyTheme() {
  document.documentElement.dataset.theme = recall('theme', prefersDark.matches ? 'dark' : 'light');
  frame?.repaint();
}

function makeFrame(session) {
  const main = h('main', { tabindex: -1 });
  const nowhere = empty('There is no such page', 'The address may be mistyped, or the page needs a user who can write.');
  const tabs = VIEWS.filter(({ writes }) => !writes || !session.isReadOnly)
    .map((each) => ({ ...each, link: h('a', { href: address(each.name) }, each.title) }));
  let current;

  /** Shows a view at other values. Small steps replace the address, so that Back stays useful. */
  function go(values, { replace = false, quiet = false } = {}) {
    history[replace ? 'replaceState' : 'pushState'](null, '', address(current.name, values));
    current.link.href = location.hash;
    if (!quiet) route();
  }

  function route() {
    const [, name, query] = /^#?\/?([^?]*)\??(.*)$/.exec(location.hash);
    const tab = tabs.find((each) => each.name === (name || 'gaps'));
    if (tab !== current || !tab) {
      current?.view.leave?.();
      current = tab;
      if (tab) tab.view ??= tab.make({ session, go });
      put(main, tab?.view.element ?? nowhere);
      scrollTo(0, 0);
    }
    tabs.forEach((each) => each.link.setAttribute('aria-current', each === tab ? 'page' : 'false'));
    document.title = tab ? `${tab.title} · Infill` : 'Infill';
    if (!tab) return;
    tab.link.href = location.hash || address(tab.name);
    tab.view.show(Object.fromEntries(new URLSearchParams(query)));
  }

  const zones = h('select', { 'aria-label': 'Time zone', title: 'Time zone', onchange: () => (keep('zone', zones.value), route()) });
  choose(zones, ZONES.map((each) => [each, each]), zone());
  function flipTheme() {
    keep('theme', document.documentElement.dataset.theme === 'dark' ? 'light' : 'dark');
    applyTheme();
  }
  const bar = h('header.bar', {},
    h('button.skip', { onclick: () => main.focus() }, 'Skip to the view'),
    logo(),
    h('nav', { 'aria-label': 'Views' }, tabs.map(({ link }) => link)),
    h('div.actions', {}, zones, iconButton('moon', 'Switch between light and dark', flipTheme),
      h('span.user', {}, session.user, session.isReadOnly && h('span.badge', {}, 'read-only')),
      h('button', { onclick: signOut }, 'Sign out')));
  return { session, elements: [bar, main], route, repaint: () => current?.view.repaint?.() };
}

async function signOut() {
  // The token is forgotten here even if the server cannot be told.
  await json('sign-out', { body: {} }).catch(() => {});
  keep('token', null);
  keep('signedOut', true);
  location.reload();
}

async function signIn(user, password) {
  keep('token', (await json('sign-in', { body: { user, password } })).token);
  keep('signedOut', false);
  return json('session');
}

function askForPassword(session) {
  const user = h('input', { name: 'user', autocomplete: 'username', autocapitalize: 'none', required: true });
  const password = h('input', { name: 'password', type: 'password', autocomplete: 'current-password', required: true });
  const outcome = h('div');
  function onsubmit(event) {
    event.preventDefault();
    signIn(user.value, password.value).then(enter, (error) => {
      put(outcome, problem(error));
      password.select();
    });
  }
  frame = undefined;
  document.title = 'Sign in · Infill';
  put(document.body, h('main.door', {}, h('form.card', { onsubmit },
    logo(), h('h1', {}, 'Sign in'), field('User', user), field('Password', password), outcome,
    h('button.primary', {}, 'Sign in'),
    session.isUnlocked && h('p.hint', {}, 'The user root still has its first password, root.'))));
  user.focus();
}

function enter(session) {
  frame = makeFrame(session);
  put(document.body, frame.elements);
  frame.route();
}

async function start() {
  try {
    let session = await json('session');
    // On the server's own machine, the first password keeps nobody out.
    session.isUnlocked &&= ['localhost', '127.0.0.1', '[::1]'].includes(location.hostname);
    if (!session.user && session.isUnlocked && !recall('signedOut')) session = await signIn('root', 'root').catch(() => session);
    if (session.user) enter(session);
    else askForPassword(session);
  } catch (error) {
    put(document.body, h('main.door', {}, problem(error, start)));
  }
}

addEventListener('hashchange', () => frame?.route());
addEventListener('signedout', () => {
  if (frame) start();
  frame = undefined;
});
addEventListener('keydown', (event) => {
  const search = document.querySelector('[aria-keyshortcuts="/"]');
  if (event.key === '/' && search && !event.target.matches('input, textarea, select')) {
    event.preventDefault();
    search.focus();
  }
});
// A file that is dropped beside its target must not replace the page.
for (const type of ['dragover', 'drop']) {
  addEventListener(type, (event) => event.dataTransfer.types.includes('Files') && event.preventDefault());
}
prefersDark.addEventListener('change', applyTheme);
applyTheme();
start();
