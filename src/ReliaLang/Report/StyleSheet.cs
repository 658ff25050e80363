namespace ReliaLang.Report;

internal static class StyleSheet
{
    // The dark colours are for screens only, so that a dark page still prints on white.
    public const string Text = """
        :root {
          color-scheme: light; --paper: #fff; --ink: #1c2430; --faint: #5a6675; --rule: #dde2e8; --tint: #f3f6f9; --accent: #1f62b0; --wash: #e4eefa;
          --good: #17663a; --good-wash: #e1f4e8; --bad: #b3201d; --bad-wash: #fde7e5; --doubtful: #7d5200; --doubtful-wash: #fdf1d3;
          --s0: #1f62b0; --s1: #d1600a; --s2: #0b8765; --s3: #a8438f; --s4: #6b7280; --s5: #9c8400; --band: 78% 76%;
        }
        @media screen and (prefers-color-scheme: dark) {
          :root {
            color-scheme: dark; --paper: #14181e; --ink: #e3e8ee; --faint: #9ca8b6; --rule: #2f3843; --tint: #1c222b; --accent: #7ab4f5; --wash: #1d3048;
            --good: #7fdba4; --good-wash: #153222; --bad: #ff9d96; --bad-wash: #451c1b; --doubtful: #f2c666; --doubtful-wash: #3b2f10;
            --s0: #6aaef7; --s1: #f7a053; --s2: #4fd0a8; --s3: #e38fd0; --s4: #aab2bf; --s5: #ddca55; --band: 58% 25%;
          }
        }
        * { box-sizing: border-box; print-color-adjust: exact; -webkit-print-color-adjust: exact; }
        body { max-width: 940px; margin: 0 auto; padding: 36px 20px 60px; background: var(--paper); color: var(--ink); font: 15px/1.5 "Segoe UI", Helvetica, Arial, sans-serif; overflow-wrap: break-word; }
        h1 { margin: 0 0 8px; font-size: 28px; line-height: 1.2; }
        h2 { margin: 36px 0 12px; padding-bottom: 4px; border-bottom: 2px solid var(--ink); font-size: 20px; }
        h3 { margin: 26px 0 6px; font-size: 17px; }
        h4 { margin: 14px 0 6px; font-size: 15px; }
        h5 { margin: 0; font-size: 13px; text-align: center; }
        h2, h3, h4, h3 + p { break-after: avoid; }
        p { margin: 8px 0; }
        code, pre { font: 12.5px/1.45 ui-monospace, Consolas, Menlo, monospace; overflow-wrap: anywhere; }
        pre { margin: 0; white-space: pre-wrap; }
        small, .note, figcaption { color: var(--faint); font-size: 13px; }
        small, .name code { display: block; }
        .kicker { margin: 0; color: var(--accent); font-size: 12px; font-weight: 600; letter-spacing: .08em; text-transform: uppercase; }
        .lead { font-size: 17px; }
        .verdict { margin: 14px 0; padding: 9px 14px; border-left: 4px solid; background: var(--tint); font-weight: 600; }
        .plain, .faint { color: var(--faint); font-weight: 400; }
        .good { color: var(--good); background: var(--good-wash); }
        .bad { color: var(--bad); background: var(--bad-wash); }
        .doubtful { color: var(--doubtful); background: var(--doubtful-wash); }
        .badge { padding: 2px 9px; border-radius: 10px; font-size: 12px; font-weight: 600; text-transform: uppercase; white-space: nowrap; }
        .omitted { font-style: italic; }
        nav a { margin-right: 12px; color: var(--accent); font-size: 14px; text-decoration: none; white-space: nowrap; }
        .scroll { margin: 8px 0 14px; overflow-x: auto; }
        table { width: 100%; border-collapse: collapse; font-size: 14px; font-variant-numeric: tabular-nums; }
        #results table { width: auto; min-width: 55%; }
        #requirements .name { width: 42%; }
        th, td { padding: 5px 10px; border-bottom: 1px solid var(--rule); text-align: left; vertical-align: top; }
        th { background: var(--tint); color: var(--faint); font-size: 13px; font-weight: 600; vertical-align: bottom; }
        b { font-weight: 600; }
        tr, figure { break-inside: avoid; }
        .number { text-align: right; }
        .name + .number, .number + .number { min-width: 6em; }
        .place { color: var(--faint); font-size: 13px; white-space: nowrap; width: 1%; }
        .dense, .dense th { font-size: 12px; }
        .dense th, .dense td { min-width: 0; padding: 4px 5px; }
        .matrix th, .matrix td { padding: 6px; border: 2px solid var(--paper); font-size: 13px; line-height: 1.3; text-align: center; vertical-align: middle; }
        .matrix td { min-width: 4em; height: 44px; background: var(--tint); }
        .matrix small { color: inherit; font-size: 11px; }
        .matrix .band { background: hsl(calc(125 * (1 - var(--heat)) * (1 - .45 * var(--heat))) var(--band)); }
        .matrix .heat { background: hsl(18 90% 52% / calc(.04 + .66 * var(--heat))); }
        figure { margin: 20px 0; }
        figure > svg, .panels > div > svg { display: block; max-width: 100%; height: auto; margin: 0 auto; }
        figcaption { margin-top: 6px; }
        .panels { display: grid; grid-template-columns: repeat(auto-fill, minmax(210px, 1fr)); gap: 8px; }
        @media (min-width: 680px) { .panels { grid-template-columns: repeat(3, 1fr); } }
        .legend { display: flex; flex-wrap: wrap; justify-content: center; gap: 2px 18px; margin: 2px 0; padding: 0; font-size: 13px; list-style: none; }
        .legend i { display: inline-block; width: 22px; margin-right: 6px; border-top: 2px solid; vertical-align: middle; }
        .legend .dashed { border-top-style: dashed; }
        .legend .dot { width: 8px; border: 4px solid; border-radius: 50%; }
        .legend .bar { width: 14px; border: 5px solid; }
        .legend .stroke { width: 1px; border-top-width: 11px; }
        .s0 { color: var(--s0); } .s1 { color: var(--s1); } .s2 { color: var(--s2); } .s3 { color: var(--s3); } .s4 { color: var(--s4); } .s5 { color: var(--s5); }
        .grid { color: var(--rule); } .axis, .ink { color: var(--faint); }
        svg text { fill: var(--ink); font: 12px Helvetica, Arial, sans-serif; }
        svg .detail { fill: var(--faint); font-size: 11px; }
        svg .strong { font-weight: 600; }
        svg .logic { font-size: 10px; font-weight: 600; }
        svg .rate { font-size: 11px; paint-order: stroke; stroke: var(--paper); stroke-width: 4px; stroke-linejoin: round; }
        .curve, .rule { fill: none; stroke: currentColor; stroke-linejoin: round; }
        .curve { stroke-width: 1.7; }
        .curve.dashed { stroke-dasharray: 6 3; }
        .solid { fill: currentColor; }
        .wire { fill: none; stroke: var(--faint); stroke-width: 1.2; }
        .item { fill: var(--tint); stroke: var(--faint); stroke-width: 1.2; }
        .item.down { fill: var(--bad-wash); stroke: var(--bad); }
        .gate { fill: var(--wash); stroke: var(--accent); stroke-width: 1.2; }
        .frame { fill: none; stroke: var(--faint); stroke-dasharray: 3 3; stroke-opacity: .7; }
        @page { margin: 16mm 14mm; @bottom-right { content: counter(page) " / " counter(pages); color: #5a6675; font: 9pt Helvetica, Arial, sans-serif; } }
        @media print {
          body { max-width: none; padding: 0; zoom: .8; }
          nav { display: none; }
          .scroll { overflow: visible; }
          .dense td { overflow-wrap: anywhere; }
          .dense .number { white-space: nowrap; }
        }
        """;
}
