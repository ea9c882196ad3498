<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.springframework.boot</groupId>
    <artifactId>spring-boot-starter-parent</artifactId>
    <!-- Maven takes no property here, so the script that builds this project writes the version in. -->
    <version>BOOT_VERSION</version>
    <relativePath/>
  </parent>

  <groupId>shop</groupId>
  <artifactId>spring-boot</artifactId>
  <version>1</version>
  <description>A user's WebFlux service. Run it with: .ci/run spring_boot</description>

  <dependencyManagement>
    <dependencies>
      <dependency>
        <groupId>io.github.ovcsort</groupId>
        <artifactId>ovc-sort-bom</artifactId>
        <version>${ovc-sort.version}</version>
        <type>pom</type>
        <scope>import</scope>
      </dependency>
    </dependencies>
  </dependencyManagement>

  <dependencies>
    <dependency>
      <groupId>org.springframework.boot</groupId>
      <artifactId>spring-boot-starter-webflux</artifactId>
    </dependency>
    <dependency>
      <groupId>io.github.ovcsort</groupId>
      <artifactId>ovc-sort-kafka</artifactId>
    </dependency>
  </dependencies>
</project>
