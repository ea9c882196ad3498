package shop;

import static java.nio.charset.StandardCharsets.UTF_8;
import static shop.Check.check;
import static shop.RunningShop.await;

import java.io.BufferedReader;
import java.io.File;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.URI;
import java.nio.file.Files;
import java.util.Set;
import java.util.TreeSet;

/** What clients upload, and what they must get. Rows are made as they are sent, and checked as they come back. */
final class Uploads {
    private static final String HEADER = "id,city,total,note";

    /** Each row has over 1,000 bytes. */
    static final int GIGABYTE = 1_000_000;

    /** Enough to spill. */
    static final int SOME = 40_000;

    private static final int ONE_BAD_IN = 5000;

    /** A prime above any id, so that no two totals are equal. */
    private static final long TOTALS = 1_000_003;

    private Uploads() {}

    private static long totalOf(long id) {
        return id * 7919 % TOTALS;
    }

    private static String row(long id) {
        return id + ",city" + id % 10 + "," + totalOf(id) + ","
                + Long.toString(10_000_000 + id).repeat(125);
    }

    private static HttpURLConnection open(RunningShop shop) throws IOException {
        URI uri = URI.create("http://127.0.0.1:" + shop.port() + "/orders/sorted");
        HttpURLConnection upload = (HttpURLConnection) uri.toURL().openConnection(Proxy.NO_PROXY);
        upload.setDoOutput(true);
        upload.setChunkedStreamingMode(64 * 1024);
        upload.setReadTimeout((int) RunningShop.PATIENCE.toMillis());
        upload.setRequestProperty("Content-Type", "text/csv");
        upload.setRequestProperty("Accept", "*/*");
        return upload;
    }

    /** Sends the rows, and leaves the body open. */
    private static HttpURLConnection send(RunningShop shop, int rows) throws IOException {
        HttpURLConnection upload = open(shop);
        OutputStream body = upload.getOutputStream();
        body.write((HEADER + "\r\n").getBytes(UTF_8));
        for (int id = 1; id <= rows; id++) {
            String bad = id % ONE_BAD_IN != 0 ? "" : id % 3 == 0 ? "0,city,N/A,\r\n" : "0,city,1,\"a\" note,more\r\n";
            body.write((row(id) + "\r\n" + bad).getBytes(UTF_8));
        }
        body.flush();
        return upload;
    }

    static void comeBackSorted(RunningShop shop, int rows) throws Exception {
        Set<String> before = otherFiles(shop);
        HttpURLConnection upload = send(shop, rows);
        await("the sort spills", shop::holdsAFile);
        requireNoNewFile(before, shop);

        check(upload.getResponseCode() == 200, "The status is " + upload.getResponseCode());
        check(
                upload.getHeaderFieldInt("Bad-Rows", -1) == rows / ONE_BAD_IN,
                "Bad rows: " + upload.getHeaderField("Bad-Rows"));
        requireNoNewFile(before, shop);
        try (BufferedReader answer = new BufferedReader(new InputStreamReader(upload.getInputStream(), UTF_8))) {
            check(HEADER.equals(answer.readLine()), "The header is missing");
            long count = 0;
            long previous = -1;
            for (String line; (line = answer.readLine()) != null; count++) {
                long id = Long.parseLong(line.substring(0, line.indexOf(',')));
                check(
                        id >= 1 && id <= rows && line.equals(row(id)) && totalOf(id) > previous,
                        "Row " + id + " is wrong");
                previous = totalOf(id);
            }
            check(count == rows, "Only " + count + " rows came back");
        }
        shop.holdsNothing();
    }

    private static void requireNoNewFile(Set<String> before, RunningShop shop) {
        Set<String> now = otherFiles(shop);
        now.removeAll(before);
        check(now.isEmpty(), "There are files beside the spill: " + now);
    }

    /** The files that this process has open or has left in its temporary directory, but for the spill and its code. */
    private static Set<String> otherFiles(RunningShop shop) {
        Set<String> files = new TreeSet<>(Set.of(new File(System.getProperty("java.io.tmpdir")).list()));
        for (File descriptor : new File("/proc/self/fd").listFiles()) {
            try {
                String file = Files.readSymbolicLink(descriptor.toPath()).toString();
                if (file.matches("/(?!dev/|proc/|sys/).*(?<![.]jar|[.]class)")
                        && !file.startsWith(shop.spill().toString())) {
                    files.add(file);
                }
            } catch (IOException closedMeanwhile) {
                // It is not open, then.
            }
        }
        return files;
    }

    static void breakOffOnTheWayInAndOut(RunningShop shop) throws Exception {
        HttpURLConnection halfSent = send(shop, SOME);
        await("the sort spills", shop::holdsAFile);
        halfSent.disconnect();
        shop.holdsNothing();

        HttpURLConnection halfRead = send(shop, SOME);
        check(halfRead.getInputStream().readNBytes(100_000).length == 100_000, "The answer is short");
        check(shop.holdsAFile(), "The sort has already ended");
        halfRead.disconnect();
        shop.holdsNothing();
    }

    static void getAHeaderForNoRowsAnd400ForAnOpenQuote(RunningShop shop) throws Exception {
        String answer = new String(send(shop, 0).getInputStream().readAllBytes(), UTF_8);
        check(answer.equals(HEADER + "\n"), "The answer is: " + answer);

        HttpURLConnection upload = send(shop, 1);
        upload.getOutputStream().write("2,\"city".getBytes(UTF_8));
        check(upload.getResponseCode() == 400, "The status is " + upload.getResponseCode());
        String problem = new String(upload.getErrorStream().readAllBytes(), UTF_8);
        check(problem.contains("line 3"), "No line is named in: " + problem);
        shop.holdsNothing();
    }
}
