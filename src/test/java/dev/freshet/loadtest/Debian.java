package dev.freshet.loadtest;

import dev.freshet.core.SetupException;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/** Packages and users of the machine. */
final class Debian {
    private static final boolean ROOT = System.getProperty("user.name").equals("root");

    /** While this file exits with 101, no package starts its service. */
    private static final Path POLICY = Path.of("/usr/sbin/policy-rc.d");

    private Debian() {}

    static void install(List<String> wanted) throws IOException, InterruptedException {
        Set<String> missing = new TreeSet<>();
        for (String name : Stream.concat(Stream.of("postgresql"), wanted.stream())
                .distinct()
                .toList()) {
            Process query = new ProcessBuilder("dpkg-query", "-W", "-f=${db:Status-Status}", name).start();
            if (!new String(query.getInputStream().readAllBytes(), StandardCharsets.UTF_8).equals("installed")) {
                missing.add(name);
            }
        }
        if (missing.isEmpty()) {
            return;
        }
        if (!ROOT) {
            throw new SetupException("Run this once as root, or install: " + String.join(" ", missing));
        }
        System.out.println("Installing " + String.join(", ", missing));
        // A policy that the machine has already is its owner's, and stays.
        boolean ours = !Files.exists(POLICY);
        try {
            if (ours) {
                POLICY.toFile().deleteOnExit();
                Files.writeString(POLICY, "#!/bin/sh\nexit 101\n");
                Files.setPosixFilePermissions(POLICY, PosixFilePermissions.fromString("rwxr-xr-x"));
            }
            apt("update", Set.of());
            apt("install", missing);
        } finally {
            if (ours) {
                Files.deleteIfExists(POLICY);
            }
        }
    }

    /** PostgreSQL and PgBouncer refuse to run as root. */
    static String unprivileged() {
        return ROOT ? "setpriv --reuid=nobody --regid=nogroup --clear-groups" : "env";
    }

    /** Lets servers that drop their privileges reach into a folder. */
    static Path openFolder(Path folder) throws IOException {
        Files.createDirectories(folder);
        return Files.setPosixFilePermissions(folder, PosixFilePermissions.fromString("rwxr-xr-x"));
    }

    /** A folder that an {@link #unprivileged} command may write in. */
    static Path unprivilegedFolder(Path folder) throws IOException {
        openFolder(folder);
        if (ROOT) {
            Files.setOwner(
                    folder,
                    folder.getFileSystem().getUserPrincipalLookupService().lookupPrincipalByName("nobody"));
        }
        return folder;
    }

    private static void apt(String verb, Set<String> packages) throws IOException, InterruptedException {
        var apt = new ProcessBuilder("apt-get", verb, "-y", "-qq", "--no-install-recommends").inheritIO();
        apt.command().addAll(packages);
        apt.environment().put("DEBIAN_FRONTEND", "noninteractive");
        if (apt.start().waitFor() != 0) {
            throw new SetupException("apt-get " + verb + " failed; its reason is above.");
        }
    }
}
