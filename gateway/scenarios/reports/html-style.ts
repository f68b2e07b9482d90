import { markup } from './markup';

export const STYLE = markup`
:root { color-scheme: light dark; --page: #f4f5f7; --card: #fff; --ink: #1b2330; --soft: #566072; --rule: #dde1e8;
  --wave: #1c4f9c; --high: #d9e6f8; --bad: #b3261e; --bad-tint: #fdf0ee; --good: #17693a; --box: #eceff4;
  --mono: ui-monospace, "DejaVu Sans Mono", Menlo, Consolas, monospace; }
@media screen and (prefers-color-scheme: dark) {
  :root { --page: #12161c; --card: #1b212a; --ink: #e6eaf0; --soft: #a2adbd; --rule: #333c49; --wave: #8ab8ff;
    --high: #263a57; --bad: #ff9288; --bad-tint: #35252a; --good: #73d49a; --box: #29313d; }
}
* { box-sizing: border-box; }
body { max-width: 1130px; margin: 0 auto; padding: 28px 20px; background: var(--page); color: var(--ink);
  font: 15px/1.45 system-ui, sans-serif; overflow-wrap: anywhere; }
h1 { margin: 0; font-size: 26px; } h2 { margin: 0; font-size: 18px; }
p { margin: 4px 0; } a { color: inherit; } code, pre { font: 13px/1.45 var(--mono); }
header { display: flex; flex-wrap: wrap; gap: 12px 32px; justify-content: space-between; align-items: center; }
.counts { display: flex; gap: 10px; margin: 0; padding: 0; list-style: none; }
.counts li { min-width: 88px; padding: 6px 14px; border: 1px solid var(--rule); border-radius: 8px;
  background: var(--card); color: var(--soft); font-size: 13px; }
.counts b { display: block; font-size: 22px; line-height: 1.2; }
section { margin-top: 18px; padding: 18px 22px; border: 1px solid var(--rule); border-radius: 10px; background: var(--card); }
section.failure { border-left: 5px solid var(--bad); }
.soft, figcaption, th { color: var(--soft); } .passed { color: var(--good); } .failed { color: var(--bad); }
table { width: 100%; margin-top: 10px; border-collapse: collapse; }
th, td { padding: 5px 14px 5px 0; border-top: 1px solid var(--rule); text-align: left; vertical-align: baseline; }
th { border-top: 0; font-size: 13px; font-weight: 600; }
.tight { width: 1%; white-space: nowrap; } .number { text-align: right; font-variant-numeric: tabular-nums; }
td.passed, td.failed, tr.failed { font-weight: 600; } tr.failed code { font-weight: inherit; }
pre { margin: 12px 0; padding: 10px 12px; border-radius: 6px; background: var(--bad-tint); white-space: pre-wrap; }
figure { margin: 12px 0; } figcaption, .key, .steps { font-size: 13px; }
figcaption span { display: inline-block; margin-right: 10px; font: 12px var(--mono); }
summary { cursor: pointer; font-weight: 600; } details { margin-top: 8px; }
.scrolls { overflow-x: auto; } .scrolls svg { display: block; width: 100%; min-width: 820px; }
.patterns { position: absolute; width: 0; height: 0; }
.key svg { width: 26px; height: 12px; margin-right: 5px; vertical-align: -1px; } .key span { margin-right: 16px; white-space: nowrap; }
svg text { fill: var(--ink); font: 11.5px var(--mono); } svg path { fill: none; }
svg .end { text-anchor: end; } svg .bad { fill: var(--bad); font-weight: 700; }
svg .heading, svg .time, svg .value { fill: var(--soft); font-size: 10px; } svg .time { text-anchor: middle; }
svg .rule { stroke: var(--rule); } svg .during { fill: var(--bad-tint); }
svg .line { stroke: var(--wave); stroke-width: 1.4; } svg .marked .line { stroke-width: 2.4; }
svg .high { fill: var(--high); } svg .dense { fill: var(--wave); stroke: var(--wave); }
svg .unknown { fill: url(#unknown); } svg .hatch { stroke: var(--soft); stroke-width: 0.7; }
svg .expected { stroke: var(--bad); stroke-width: 2; stroke-dasharray: 6 4; }
svg .moment { stroke: var(--bad); stroke-width: 1.2; } svg .pointer { fill: var(--bad); }
svg .step rect { fill: var(--box); stroke: var(--card); } svg .step text { font-size: 10px; }
svg .step.failed rect { fill: var(--bad-tint); stroke: var(--bad); stroke-width: 1.6; } svg .step.failed text { font-weight: 700; }
@media print {
  body { max-width: none; padding: 0; background: none; font-size: 12px; } code, pre, .steps, .key, figcaption { font-size: 10px; }
  section { padding: 10px 12px; } figure, tr, pre { break-inside: avoid; } h2, summary { break-after: avoid; }
  .scrolls svg { min-width: 0; } details::details-content { content-visibility: visible; }
}
`;
