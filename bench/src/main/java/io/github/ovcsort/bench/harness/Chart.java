package io.github.ovcsort.bench.harness;

import static java.util.Locale.ROOT;

import java.util.List;

/**
 * Draws as SVG how many times as fast the first contender of each race is as the last. Shapes that start with the same word
 * share a panel. There is no background, and every colour is a middle tone that shows on a light page and on a dark one.
 */
public final class Chart {
    private static final String INK = "#767e88";
    private static final String WIN = "#2f81f7";
    private static final String LOSS = "#d9822b";

    private static final int PANEL_WIDTH = 440;
    private static final int LABEL_WIDTH = 150;
    private static final int LONGEST_BAR = 230;
    private static final int ROW_HEIGHT = 22;

    private final StringBuilder svg = new StringBuilder();

    private record Row(String panel, String label, Standing ours, Standing peer) {
        static Row of(List<Timing> race) {
            List<Standing> standings = Standing.of(race);
            String[] words = race.get(0).shape().split("-", 2);
            String size = String.format(ROOT, "%,d", race.get(0).records());
            String label = words.length == 1 || words[1].matches("\\d+") ? size : size + ", " + words[1];
            return new Row(words[0], label, standings.get(0), standings.get(standings.size() - 1));
        }

        /** Zero if either has failed. */
        double speedUp() {
            return ours.failed() || peer.failed() ? 0 : peer.seconds() / ours.seconds();
        }
    }

    private Chart() {}

    public static String svg(List<Timing> timings) {
        return new Chart()
                .draw(Standing.grouped(timings, Timing::race).stream()
                        .map(Row::of)
                        .toList());
    }

    private String draw(List<Row> rows) {
        List<List<Row>> panels = Standing.grouped(rows, Row::panel);
        int height = (panels.stream().mapToInt(List::size).max().orElse(0) + 3) * ROW_HEIGHT;
        double scale = LONGEST_BAR
                / Math.max(1, rows.stream().mapToDouble(Row::speedUp).max().orElse(1));
        String title = escape("How many times as fast " + rows.get(0).ours.name() + " is as "
                + rows.get(0).peer.name());
        add(
                "<svg xmlns='http://www.w3.org/2000/svg' width='%1$d' height='%2$d' viewBox='0 0 %1$d %2$d' role='img'"
                        + " font-family='sans-serif' font-size='13' fill='%3$s'>",
                panels.size() * PANEL_WIDTH, height, INK);
        add("<title>%s</title>", title);
        for (int i = 0; i < panels.size(); i++) {
            add("<g transform='translate(%d 0)'>", i * PANEL_WIDTH);
            panel(panels.get(i), scale);
            add("</g>");
        }
        add("<text x='4' y='%d'>%s, by the number of elements. The line marks a tie.</text>", height - 8, title);
        add("</svg>");
        return svg.toString();
    }

    private void panel(List<Row> rows, double scale) {
        add("<text x='%d' y='16' font-weight='bold'>%s</text>", LABEL_WIDTH, escape(rows.get(0).panel));
        int y = ROW_HEIGHT + 4;
        for (Row row : rows) {
            double speedUp = row.speedUp();
            add("<text x='%d' y='%d' text-anchor='end'>%s</text>", LABEL_WIDTH - 8, y + 12, escape(row.label));
            add(
                    "<rect x='%d' y='%d' width='%.1f' height='16' fill='%s'/>",
                    LABEL_WIDTH, y, speedUp * scale, speedUp < 1 ? LOSS : WIN);
            add(
                    "<text x='%.1f' y='%d'>%s</text>",
                    LABEL_WIDTH + Math.max(1, speedUp) * scale + 6,
                    y + 12,
                    speedUp == 0 ? "failed" : Cells.ratio(speedUp));
            y += ROW_HEIGHT;
        }
        add("<path d='M%.1f %dV%d' stroke='%s'/>", LABEL_WIDTH + scale, ROW_HEIGHT, y, INK);
    }

    @SuppressWarnings("AnnotateFormatMethod") // The annotation is not among the dependencies.
    private void add(String format, Object... arguments) {
        svg.append(String.format(ROOT, format, arguments)).append('\n');
    }

    private static String escape(String text) {
        return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;");
    }
}
