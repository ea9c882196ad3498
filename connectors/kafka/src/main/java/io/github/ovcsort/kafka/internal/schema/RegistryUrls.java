package io.github.ovcsort.kafka.internal.schema;

import static java.util.stream.Collectors.joining;

import java.net.URI;
import java.net.URISyntaxException;
import java.util.ArrayList;
import java.util.List;

/** The addresses of one registry's servers. They may hold passwords, which its {@code toString} leaves out. */
public record RegistryUrls(List<URI> all) {
    /** Takes one URL, or several with commas between them, as Confluent's clients do. */
    public static RegistryUrls of(URI list) {
        List<URI> all = new ArrayList<>();
        for (String text : list.toString().split(",(?=(?i)https?://)", -1)) {
            URI url = parse(text);
            // What is left of a mistyped list or password lands in the path, which messages show.
            if (!isHttp(url) || url.getRawQuery() != null || url.getRawPath().matches(".*([@,]|://).*")) {
                throw malformed();
            }
            all.add(url);
        }
        return new RegistryUrls(List.copyOf(all));
    }

    private static URI parse(String text) {
        try {
            return new URI(text);
        } catch (URISyntaxException quotesThePassword) {
            throw malformed();
        }
    }

    static boolean isHttp(URI url) {
        return String.valueOf(url.getScheme()).matches("(?i)https?")
                && url.getHost() != null
                && url.getRawFragment() == null;
    }

    private static IllegalArgumentException malformed() {
        return new IllegalArgumentException("The schema registry's URL is not of the form https://HOST[:PORT][/PATH]."
                + " Give such URLs with commas between them and no underscore in a host, and put credentials in"
                + " basic.auth.user.info.");
    }

    static String withoutCredentials(URI url) {
        return url.getScheme() + "://" + url.getRawAuthority().replaceFirst(".*@", "")
                + url.getRawPath().replaceFirst("/+$", "");
    }

    @Override
    public String toString() {
        return all.stream().map(RegistryUrls::withoutCredentials).collect(joining(","));
    }
}
