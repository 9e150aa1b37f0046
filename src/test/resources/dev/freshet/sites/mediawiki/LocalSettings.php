<?php
$wgServer = 'http://' . ( $_SERVER['HTTP_HOST'] ?? 'localhost' );
$wgScriptPath = '';
$wgUsePathInfo = true;
$wgSecretKey = str_repeat( 'test', 16 );
$wgCacheDirectory = __DIR__;
$wgEnableEmail = false;
$wgJobRunRate = 0;
wfLoadSkin( 'Vector' );

$wgDBtype = 'postgres';
$wgDBuser = 'postgres';
$wgDBserver = getenv( 'DB_HOST' );
$wgDBport = getenv( 'DB_PORT' );
$wgDBname = getenv( 'DB_NAME' );
$wgDBmwschema = 'mediawiki';

$wgMainCacheType = $wgParserCacheType = $wgMessageCacheType = CACHE_NONE;
$wgSessionCacheType = CACHE_DB;
$wgCdnServersNoPurge = [ '127.0.0.1' ];
$wgDisableAnonTalk = true;
$wgLBFactoryConf['agent'] = $_SERVER['HTTP_X_REQUEST_ID'] ?? '';
