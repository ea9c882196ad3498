package io.github.ovcsort.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.ovcsort.files.error.FileException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** An unquoted delimiter inside a value. In these tables a slash ends a line. */
class ShiftedColumnsTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            id,total,note/a,5,x/b,1,234,/c,7,/d,2,500,/ | line 3: "b,1,234," has 4 values | has 3.
            id,total,note/a,1,234,/b,5,x/c,7,/          | line 2: "a,1,234," has 4 values | has 3.
            id,total,note/a,5,x,/b,1,234,,/c,7,,/       | line 3: "b,1,234,," has 5 values | has 4.
            id,name,note/a,Lee,x/b,Kay, Jo,/c,Li,/      | line 3: "b,Kay, Jo," has 4 values | has 3.
            id;name;note/a;Lee;x/b;Kay;Jo;/c;Li;/       | line 3: "b;Kay;Jo;" has 4 values | has 3.
            """)
    void theFirstRowThatRunsFurtherPastTheHeaderThanAnotherIsRefused(String table, String wide, String narrow) {
        String text = table.replace('/', '\n');

        assertThatThrownBy(() -> Sorted.of("a.csv", text, "id"))
                .hasMessageContainingAll("a.csv, " + wide, narrow, "Quote values");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "id,total,note/a,5,x/b,\"1,234\",/",
                "id,count,total/a,1,234,/b,2,500,/",
                "id,total,note,/a,5,x,/b,7,y/",
                "id,total,note/a,5/b,7,x/c/",
                "id,total,note/a,5,x/b,,,,/"
            })
    void quotedValuesShortRowsAndADelimiterAfterEveryRowPassInSilence(String table) {
        String text = table.replace('/', '\n');

        assertThat(Sorted.of("a.csv", text, "id")).isEqualTo(new Sorted(text, List.of()));
    }

    @Test
    void aShiftThatPushesAValuePastTheHeaderIsRefused() {
        assertThatThrownBy(() -> Sorted.of("a.csv", "id,total,note\na,5,x\nb,1,234,y\nc,7,z\n", "id"))
                .isInstanceOf(FileException.class)
                .hasMessageContainingAll("line 3", "beyond the header");
    }

    @Test
    void aReaderRefusesItToo(@TempDir Path directory) throws IOException {
        Path file = Files.writeString(directory.resolve("a.csv"), "id,total,note\na,5,x\nb,1,234,\n");

        assertThatThrownBy(() -> Csv.read(file, String[].class).blockLast(Disk.PATIENCE))
                .hasMessageContaining("line 3: \"b,1,234,\" has 4 values");
    }
}
