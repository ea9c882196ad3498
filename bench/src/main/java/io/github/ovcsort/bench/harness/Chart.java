package io.github.ovcsort.bench.harness;

import static java.util.Locale.ROOT;

import java.util.Comparator;
import java.util.List;

/**
 * Draws timings as SVG: a panel for each race, with a bar for each median and a whisker over the range of its rounds.
 * There is no background, and every colour is a middle tone that shows on a light page and on a dark one.
 */
public final class Chart {
    private static final String INK = "#767e88";
    private static final String OURS = "#2f81f7";
    private static final String PEERS = "#9aa3ad";

    private static final int PANELS_ACROSS = 2;
    private static final int PANEL_WIDTH = 440;
    private static final int NAME_WIDTH = 160;
    private static final int LONGEST_BAR = 210;
    private static final int ROW_HEIGHT = 20;

    private final StringBuilder svg = new StringBuilder();

    private Chart() {}

    public static String svg(List<Timing> timings) {
        return new Chart().draw(Standing.grouped(timings, Timing::race));
    }

    private String draw(List<List<Timing>> races) {
        int rows =
                races.stream().mapToInt(race -> Standing.of(race).size()).max().orElse(0);
        int panelHeight = (rows + 2) * ROW_HEIGHT;
        int width = Math.min(races.size(), PANELS_ACROSS) * PANEL_WIDTH;
        int height = (races.size() + PANELS_ACROSS - 1) / PANELS_ACROSS * panelHeight + ROW_HEIGHT;
        add(
                "<svg xmlns='http://www.w3.org/2000/svg' width='%1$d' height='%2$d' viewBox='0 0 %1$d %2$d' role='img'"
                        + " font-family='sans-serif' font-size='13' fill='%3$s'>",
                width, height, INK);
        add("<title>Median wall time of each contender</title>");
        for (int i = 0; i < races.size(); i++) {
            add("<g transform='translate(%d %d)'>", i % PANELS_ACROSS * PANEL_WIDTH, i / PANELS_ACROSS * panelHeight);
            panel(races.get(i));
            add("</g>");
        }
        add("<text x='4' y='%d'>Median wall time, with the range of the rounds. Shorter is faster.</text>", height - 8);
        add("</svg>");
        return svg.toString();
    }

    private void panel(List<Timing> race) {
        add(
                "<text x='4' y='16' font-weight='bold'>%s</text>",
                escape(race.get(0).race()));
        double slowest =
                race.stream().mapToDouble(each -> each.usage().seconds()).max().orElseThrow();
        List<Standing> standings = Standing.of(race).stream()
                .sorted(Comparator.comparing(Standing::failed).thenComparingDouble(Standing::seconds))
                .toList();
        for (int row = 0; row < standings.size(); row++) {
            bar(standings.get(row), (row + 1) * ROW_HEIGHT + 14, LONGEST_BAR / slowest);
        }
    }

    /** @param y the middle of the bar */
    private void bar(Standing standing, int y, double pixelsPerSecond) {
        add("<text x='%d' y='%d' text-anchor='end'>%s</text>", NAME_WIDTH - 8, y + 4, escape(standing.name()));
        if (standing.failed()) {
            add("<text x='%d' y='%d'>failed</text>", NAME_WIDTH, y + 4);
            return;
        }
        add(
                "<rect x='%d' y='%d' width='%.1f' height='14' fill='%s'/>",
                NAME_WIDTH,
                y - 7,
                standing.seconds() * pixelsPerSecond,
                standing.name().startsWith("ovc") ? OURS : PEERS);
        double from = NAME_WIDTH + standing.fastest() * pixelsPerSecond;
        double to = NAME_WIDTH + standing.slowest() * pixelsPerSecond;
        add("<path d='M%.1f %dv8m0 -4H%.1fm0 -4v8' fill='none' stroke='%s'/>", from, y - 4, to, INK);
        add("<text x='%.1f' y='%d'>%s</text>", to + 6, y + 4, Cells.roughTime(standing.seconds()));
    }

    @SuppressWarnings("AnnotateFormatMethod") // The annotation is not among the dependencies.
    private void add(String format, Object... arguments) {
        svg.append(String.format(ROOT, format, arguments)).append('\n');
    }

    private static String escape(String text) {
        return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;");
    }
}
