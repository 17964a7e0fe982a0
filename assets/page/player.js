"use strict";
// Plays the data that PageData.java wrote. It interpolates between keyframes, and does no layout of its own.
const data = JSON.parse(document.getElementById("data").textContent);
const { table, steps } = data;
const $ = id => document.getElementById(id);
const narrow = matchMedia("(max-width: 760px), (max-height: 520px)");
const still = matchMedia("(prefers-reduced-motion: reduce)");
const last = steps.length - 1;
const guesses = new Map(); // by step: the choice that was made, or -1 if the question was passed
let at = 0, animation = 0, timer = 0, playing = false;
let gate = -1; // during a walk through the next step's gates: the stop that it has reached

const layout = () => (narrow.matches ? 1 : 0);
const mix = (a, b, share) => a + (b - a) * share;

function element(name, text, className) {
  const node = document.createElement(name);
  node.textContent = text;
  if (className) node.className = className;
  return node;
}

function svg(name, attributes) {
  const node = document.createElementNS("http://www.w3.org/2000/svg", name);
  for (const key in attributes) node.setAttribute(key, attributes[key]);
  return node;
}

function colour(from, to, share) {
  const [a, b] = [from, to].map(css => (css + "ff").slice(1, 9).match(/../g).map(hex => parseInt(hex, 16)));
  const rgb = [0, 1, 2].map(i => Math.round(mix((a[3] ? a : b)[i], (b[3] ? b : a)[i], share)));
  return `rgba(${rgb},${mix(a[3], b[3], share) / 255})`;
}

function shape(from, to, share) {
  const [kind, , , , style, text] = share < 0.5 ? from : to;
  const [size, ...n] = from[1].map((value, i) => mix(value, to[1][i], share));
  const fill = colour(from[2], to[2], share);
  if (kind === "text") {
    const node = svg("text", { x: n[0], y: n[1], "font-size": size, class: style, fill });
    node.textContent = text;
    return [node];
  }
  const ink = { fill, stroke: colour(from[3], to[3], share), "stroke-width": size, "stroke-dasharray": style ? "6 4" : "none" };
  if (kind === "box" || kind === "hatched") {
    const box = { x: n[0], y: n[1], width: n[2], height: n[3], rx: n[4] };
    return [svg("rect", { ...box, ...ink }), ...(kind === "box" ? [] : [svg("rect", { ...box, fill: "url(#hatch)" })])];
  }
  return [svg("path", { d: `M${n.slice(0, 2)}${kind === "curve" ? "C" : "L"}${n.slice(2)}${kind === "closed" ? "Z" : ""}`, ...ink })];
}

function piece([hint, ...poses], time) {
  const next = poses.findIndex(pose => time < pose[0]);
  const to = poses[next < 0 ? poses.length - 1 : next], from = next > 0 ? poses[next - 1] : to;
  const linear = from === to ? 0 : (time - from[0]) / (to[0] - from[0]);
  const share = linear * linear * (3 - 2 * linear);
  const opacity = mix(from[2], to[2], share);
  if (opacity <= 0) return [];
  const group = svg("g", { opacity, transform: `translate(0 ${-to[3] * 4 * share * (1 - share)})`, class: "quiet" });
  group.append(...shape(table[from[1]], table[to[1]], share));
  if (hint >= 0) {
    const { target, help } = table[hint];
    group.setAttribute("class", target ? "hinted target" : "hinted");
    group.appendChild(svg("title")).textContent = help;
    if (target) group.onclick = () => inspect(target);
  }
  return [group];
}

function paint(index, time) {
  $("pieces").replaceChildren(...steps[index].tracks[layout()].flatMap(track => piece(table[track], time)));
}

// Plays a step's animation from one time to another, and then calls back.
function play(index, from, to, speed, done) {
  cancelAnimationFrame(animation);
  const start = performance.now(), millis = still.matches ? 0 : Math.abs(to - from) * steps[index].millis / speed;
  (function frame() {
    const elapsed = performance.now() - start;
    if (elapsed >= millis) return done();
    paint(index, mix(from, to, elapsed / millis));
    animation = requestAnimationFrame(frame);
  })();
}

const gatesAhead = () => steps[at + 1]?.gates ?? [];

// A step back plays the current step's animation in reverse. A step forwards goes on from where a walk has stopped.
function animate(from) {
  const walked = gate < 0 ? 0 : steps[from + 1].gates[gate].time, finish = () => paint(at, 1);
  gate = -1;
  if (at === from + 1) play(at, walked, 1, 1, finish);
  else if (at === from - 1) play(from, 1, 0, 3, finish);
  else play(at, 1, 1, 1, finish);
}

// Takes the next step's signal one gate further, or one back. Past the last gate, the step is finished.
function walk(direction) {
  const stops = gatesAhead(), next = gate + direction;
  if (next < 0 || next >= stops.length) return seek(next >= 0 ? at + 1 : gate < 0 ? at - 1 : at);
  pause();
  const [headline, detail] = table[stops[next].caption];
  words("headline", [{ text: headline }]);
  words("detail", [{ text: detail }]);
  $("extras").replaceChildren();
  $("line").textContent = steps[at + 1].line;
  $("position").textContent = `Step ${data.first + at + 1}, gate ${next} of ${stops.length - 1}`;
  const from = gate < 0 ? 0 : stops[gate].time;
  gate = next;
  play(at + 1, from, stops[next].time, 1, () => paint(at + 1, stops[next].time));
}

function rows(list, className) {
  const box = element("div", "", className);
  for (const [name, value, help, isSet] of list) {
    const row = box.appendChild(element("div", "", isSet ? "row mono set" : "row mono"));
    row.append(element("span", name), element("span", value));
    row.title = help;
  }
  return box;
}

function inspect(target) {
  const [title, shown, sections] = table[steps[at].inspections[target] ?? steps[at].inspections[""]];
  $("inspector").replaceChildren(element("h3", title), rows(table[shown]), ...sections.map(([name, list]) => {
    const details = element("details", "");
    details.append(element("summary", name));
    details.addEventListener("toggle", () => details.append(rows(table[list])), { once: true });
    return details;
  }));
}

function words(id, spans) {
  $(id).replaceChildren(...spans.map(span => Object.assign(element("span", span.text), span.meaning ? { title: span.meaning } : {})));
}

function verdict(asked) {
  const choices = steps[asked].choices, guess = guesses.get(asked);
  const answer = choices.filter(choice => choice.held).map(choice => choice.text).join("; ") || "None of the choices";
  const right = guess < 0 || choices[guess].held;
  return element("span", (guess < 0 ? "The answer: " : right ? "You were right: " : "Not this time. The answer: ") + answer, right ? "right" : "wrong");
}

// The timeline stops at the first open question, because the rest would give its answer away.
function horizon() {
  const open = steps.findIndex((step, index) => step.choices.length && !guesses.has(index));
  return open < 0 ? last : open;
}

// A finding's mark would give an answer away too, so the marks wait until the last question is settled.
function marksShown() {
  return data.first + at >= data.marks_from;
}

function go(index) {
  const from = at, step = steps[(at = Math.max(0, Math.min(last, index)))];
  steps.slice(0, at).forEach((_, passed) => guesses.has(passed) || guesses.set(passed, -1));
  words("headline", step.headline);
  words("detail", step.detail);
  $("line").textContent = step.line;
  $("extras").replaceChildren(
    ...step.choices.map((choice, i) => Object.assign(element("button", choice.text), { onclick: () => guess(i) })),
    ...(step.settles >= 0 ? [verdict(step.settles - data.first)] : []),
    element("span", step.clause));
  const [heading, fields, flags, signals] = table[step.state];
  $("state").replaceChildren(element("h3", heading), rows(fields), rows(flags, "flags"), rows(signals), ...step.findings.map(text => element("p", text, "finding")));
  inspect("");
  $("gate").disabled = !gatesAhead().length;
  $("stage").setAttribute("aria-label", step.description);
  $("position").textContent = `Step ${data.first + at} of ${data.first + last}`;
  const { stops, timeline_width } = data.layouts[layout()];
  $("here").setAttribute("cx", stops[at][0]);
  $("here").setAttribute("cy", stops[at][1]);
  $("veil").setAttribute("x", horizon() < last ? stops[horizon()][0] + 8 : timeline_width);
  $("marks").style.display = marksShown() ? "" : "none";
  if (location.hash !== `#step=${data.first + at}`) history.replaceState(null, "", `#step=${data.first + at}`);
  animate(from);
}

function pause() {
  clearTimeout(timer);
  playing = false;
  $("play").textContent = "Play";
}

function seek(index) {
  pause();
  go(index);
}

// Advances step by step. With a goal it does not pause. Without one it leaves time to read, and stops at a question.
function advance(goal) {
  go(at + 1);
  if (at === last || (playing ? steps[at].choices.length : at >= goal)) return pause();
  timer = setTimeout(advance, steps[at].millis + (playing ? steps[at].reading_millis : 350), goal);
}

function playOrPause() {
  if (playing) return pause();
  pause();
  playing = true;
  $("play").textContent = "Pause";
  if (at === last) at = -1;
  advance();
}

function guess(choice) {
  if (choice >= steps[at].choices.length) return;
  pause();
  guesses.set(at, choice);
  advance(steps.findIndex(step => step.settles === data.first + at));
}

function scrub(event) {
  if (event.buttons !== 1) return;
  const { x, y } = new DOMPoint(event.clientX, event.clientY).matrixTransform($("timeline").getScreenCTM().inverse());
  const plate = data.layouts[layout()].plates.find(([left, top, right]) => marksShown() && x >= left && x <= right && y >= top);
  if (plate) return seek(plate[3] - data.first);
  const distances = data.layouts[layout()].stops.slice(0, horizon() + 1).map(stop => Math.abs(stop[0] - x));
  const nearest = distances.indexOf(Math.min(...distances));
  if (nearest !== at) seek(nearest);
}

function arrange() {
  const { width, height, timeline, marks, timeline_width, timeline_height } = data.layouts[layout()];
  $("stage").setAttribute("viewBox", `0 0 ${width} ${height}`);
  $("timeline").setAttribute("viewBox", `0 0 ${timeline_width} ${timeline_height}`);
  $("lanes").replaceChildren(...timeline.flatMap(index => shape(table[index], table[index], 0)));
  $("marks").replaceChildren(...marks.flatMap(index => shape(table[index], table[index], 0)));
  const linked = /^#step=(\d+)$/.exec(location.hash);
  seek((at = linked ? Math.max(0, Math.min(last, linked[1] - data.first)) : at));
}

const moves = { first: () => seek(0), back: () => (gate < 0 ? seek(at - 1) : walk(-1)), play: playOrPause, forward: () => seek(at + 1), last: () => seek(last), gate: () => walk(1) };
const keys = { Home: "first", ArrowLeft: "back", PageUp: "back", " ": "play", ArrowRight: "forward", PageDown: "forward", End: "last", ArrowDown: "gate", ArrowUp: "back" };
for (const id in moves) $(id).onclick = moves[id];
$("timeline").onpointerdown = $("timeline").onpointermove = scrub;
document.onkeydown = event => {
  if (event.ctrlKey || event.metaKey || event.altKey || (event.key === " " && event.target.matches("button, summary"))) return;
  if (keys[event.key]) {
    event.preventDefault();
    moves[keys[event.key]]();
  } else if (/^[1-9]$/.test(event.key)) {
    guess(event.key - 1);
  }
};
onhashchange = narrow.onchange = arrange;
arrange();
