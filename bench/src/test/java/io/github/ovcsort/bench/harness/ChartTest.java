package io.github.ovcsort.bench.harness;

import static org.assertj.core.api.Assertions.assertThat;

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
                new Timing("lines", "random", 1000, "<a> & 100%", new Usage(6, 0, 0), ""),
                new Timing("lines", "random", 1000, "ovc", new Usage(2, 0, 0), ""),
                new Timing("lines", "random", 1000, "broken", Usage.NONE, "no output")));

        Document chart =
                DocumentBuilderFactory.newInstance().newDocumentBuilder().parse(new InputSource(new StringReader(svg)));

        NodeList bars = chart.getElementsByTagName("rect");
        assertThat(bars.getLength()).isEqualTo(2);
        assertThat(widthOf(bars, 1) / widthOf(bars, 0)).isEqualTo(3.0);
        assertThat(chart.getDocumentElement().getTextContent())
                .containsSubsequence("ovc", "2.0 s", "<a> & 100%", "6.0 s", "broken", "failed");
    }

    private static double widthOf(NodeList bars, int index) {
        return Double.parseDouble(((Element) bars.item(index)).getAttribute("width"));
    }
}
