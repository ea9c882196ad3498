package io.github.ovcsort.kafka.internal.schema;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.ovcsort.internal.bytes.Texts;
import io.github.ovcsort.kafka.error.TopicException;
import io.github.ovcsort.kafka.internal.client.Deadline;
import io.github.ovcsort.kafka.internal.option.ExportOption;
import io.github.ovcsort.kafka.internal.schema.RegistryHttp.Answer;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.URLEncoder;
import java.net.http.HttpRequest;
import org.jspecify.annotations.Nullable;

/** Gets a token by the client credentials grant (RFC 6749, section 4.4), and keeps it until the registry refuses it. */
final class OAuthClient {
    private final HttpRequest request;
    private final String issuerName;
    private @Nullable String token;

    /** @param scope empty for the issuer's default */
    OAuthClient(String issuer, String authorization, String scope) {
        URI url = urlOf(issuer);
        String form =
                "grant_type=client_credentials" + (scope.isEmpty() ? "" : "&scope=" + URLEncoder.encode(scope, UTF_8));
        this.issuerName = "the token issuer at " + Texts.escape(RegistryUrls.withoutCredentials(url));
        this.request = HttpRequest.newBuilder(url)
                .header("Accept", "application/json")
                .header("Authorization", authorization)
                .header("Content-Type", "application/x-www-form-urlencoded")
                .POST(HttpRequest.BodyPublishers.ofString(form))
                .build();
    }

    private static URI urlOf(String issuer) {
        try {
            URI url = new URI(issuer);
            if (RegistryUrls.isHttp(url) && !url.getRawPath().contains("@")) {
                return url;
            }
        } catch (URISyntaxException mayQuoteASecret) {
            // The message below says enough.
        }
        throw new TopicException("The token issuer's URL is not of the form https://HOST[:PORT][/PATH]."
                + " Correct bearer.auth.issuer.endpoint.url.");
    }

    String token(RegistryHttp http, Deadline end) throws RegistryFailure {
        if (token == null) {
            token = tokenOf(ask(http, end));
        }
        return token;
    }

    void forgetToken() {
        token = null;
    }

    private Answer ask(RegistryHttp http, Deadline end) throws RegistryFailure {
        try {
            return http.send(request, end);
        } catch (RegistryFailure e) {
            throw e.retryAfter == null
                    ? RegistryFailure.lasting("with " + issuerName + ", " + e.reason)
                    : RegistryFailure.passing(e.reason + " from " + issuerName, e.retryAfter);
        }
    }

    private String tokenOf(Answer answer) throws RegistryFailure {
        String given = answer.json().path("access_token").stringValue("");
        if (answer.status() != 200 || given == null || !RegistryLogin.fitsHeader(given)) {
            throw RegistryFailure.lasting(issuerName + " gives no token (HTTP " + answer.status()
                    + "). Check its URL, and the client's id, secret and scope in " + ExportOption.CLIENT_CONFIG);
        }
        return given;
    }
}
