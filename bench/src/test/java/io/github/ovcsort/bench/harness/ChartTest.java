package io.github.ovcsort.bench.harness;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.StringReader;
import java.util.List;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.w3c.dom.Document;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;
import org.xml.sax.InputSource;

class ChartTest {
    @Test
    void barsAreInProportionAndNamesStayText() throws Exception {
        String svg = Chart.svg(List.of(
                new Timing("records", "time-10", 10, "ovc", new Usage(4, 0, 0), ""),
                new Timing("records", "time-10", 10, "<a> & 100%", new Usage(2, 0, 0), ""),
                new Timing("records", "time-warm", 1000, "ovc", new Usage(2, 0, 0), ""),
                new Timing("records", "time-warm", 1000, "<a> & 100%", new Usage(6, 0, 0), ""),
                new Timing("records", "other", 1000, "ovc", Usage.NONE, "no output")));

        Document chart =
                DocumentBuilderFactory.newInstance().newDocumentBuilder().parse(new InputSource(new StringReader(svg)));

        NodeList bars = chart.getElementsByTagName("rect");
        assertThat(bars.getLength()).isEqualTo(3);
        assertThat(widthOf(bars, 1) / widthOf(bars, 0)).isCloseTo(6.0, within(0.05));
        assertThat(chart.getDocumentElement().getTextContent())
                .containsSubsequence("<a> & 100%", "10", "0.50", "1,000, warm", "3.00", "other", "failed");
    }

    private static double widthOf(NodeList bars, int index) {
        return Double.parseDouble(((Element) bars.item(index)).getAttribute("width"));
    }
}
