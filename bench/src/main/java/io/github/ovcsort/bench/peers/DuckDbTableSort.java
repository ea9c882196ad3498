package io.github.ovcsort.bench.peers;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Properties;

/** DuckDB on the orders. It is told the columns' types, and reads the dates as text, so it parses no more than needed. */
public final class DuckDbTableSort {
    private static final String COLUMNS =
            "{'id': 'BIGINT', 'customer': 'VARCHAR', 'total': '%s', 'placed': 'VARCHAR', 'note': 'VARCHAR'}";
    private static final String CSV = """
            COPY (FROM read_csv('%s', columns = %s, auto_detect = false, header = true) ORDER BY customer, total)
            TO '%s' (FORMAT csv, HEADER true)
            """;
    private static final String JSON = """
            COPY (FROM read_json('%s', columns = %s, format = 'newline_delimited') ORDER BY customer, total)
            TO '%s' (FORMAT json)
            """;

    private DuckDbTableSort() {}

    public static void main(String[] args) throws SQLException {
        boolean csv = args[0].endsWith(".csv");
        String columns = COLUMNS.formatted(csv ? "DECIMAL(9,2)" : "DOUBLE");
        Properties settings = new Properties();
        settings.setProperty("memory_limit", "256MiB");
        settings.setProperty("threads", String.valueOf(Fair.THREADS));
        settings.setProperty("temp_directory", System.getProperty("java.io.tmpdir") + "/duckdb");
        try (Connection database = DriverManager.getConnection("jdbc:duckdb:", settings);
                Statement copy = database.createStatement()) {
            copy.execute((csv ? CSV : JSON).formatted(args[0].replace("'", "''"), columns, args[1].replace("'", "''")));
        }
    }
}
