<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.github.ovcsort</groupId>
    <artifactId>ovc-sort-parent</artifactId>
    <version>0.1.0-SNAPSHOT</version>
  </parent>

  <artifactId>ovc-sort-bom</artifactId>
  <packaging>pom</packaging>
  <name>ovc-sort-bom</name>
  <description>Keeps the ovc-sort artifacts at one version. It sets the version of no other library.</description>

  <dependencyManagement>
    <dependencies>
      <dependency>
        <groupId>io.github.ovcsort</groupId>
        <artifactId>ovc-sort-core</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>io.github.ovcsort</groupId>
        <artifactId>ovc-sort-reactor</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>io.github.ovcsort</groupId>
        <artifactId>ovc-sort-files</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>io.github.ovcsort</groupId>
        <artifactId>ovc-sort-kafka</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>io.github.ovcsort</groupId>
        <artifactId>ovc-sort-spark</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>io.github.ovcsort</groupId>
        <artifactId>ovc-sort-cli</artifactId>
        <version>${project.version}</version>
      </dependency>
    </dependencies>
  </dependencyManagement>

  <build>
    <plugins>
      <plugin>
        <groupId>org.codehaus.mojo</groupId>
        <artifactId>flatten-maven-plugin</artifactId>
        <configuration>
          <updatePomFile>true</updatePomFile>
          <!-- Publishes the list above, and none of the parent's. -->
          <pomElements>
            <dependencyManagement>interpolate</dependencyManagement>
            <dependencies>remove</dependencies>
          </pomElements>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
