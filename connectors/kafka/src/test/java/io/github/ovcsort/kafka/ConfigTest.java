package io.github.ovcsort.kafka;

import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ConfigTest {
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "security.protocol       | SASL_SSL sasl.jaas.config=Module required password=hunter2;",
                "ssl.truststore.location | trust.jks ssl.truststore.password = hunter2",
                "ssl.keystore.type       | PEMssl.keystore.key:hunter2"
            })
    void aSecretThatHasRunIntoAnotherSettingIsRefusedAndNotShown(String name, String value) {
        assertThatThrownBy(() -> snapshotWith(name, value))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContainingAll(name, "a line of its own")
                .hasMessageNotContaining("hunter2");
    }

    @Test
    void aLoginModuleMayHaveSecretsAmongItsOptions() {
        assertThatCode(() -> snapshotWith("sasl.jaas.config", "Module required ssl.truststore.password=a;"))
                .doesNotThrowAnyException();
    }

    private static TopicSnapshot snapshotWith(String name, String value) {
        return TopicSnapshot.of(Map.of("bootstrap.servers", "unused", name, value), "any");
    }
}
