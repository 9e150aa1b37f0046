-- The store finder. Each town has ten made-up stores, on a spiral round its centre.

create table town (
    name      text primary key,
    latitude  double precision not null check (latitude between -90 and 90),
    longitude double precision not null check (longitude between -180 and 180)
);

create table store (
    id        bigint primary key,
    name      text not null,
    hours     text not null default '',
    latitude  double precision not null check (latitude between -90 and 90),
    longitude double precision not null check (longitude between -180 and 180)
);
create index on store (latitude, longitude);

insert into town (name, latitude, longitude) values
    ('Amsterdam', 52.373,    4.893),
    ('Berlin',    52.52,    13.405),
    ('Bogota',     4.65,   -74.09),
    ('Delhi',     28.614,   77.209),
    ('Kyoto',     35.012,  135.768),
    ('London',    51.507,   -0.128),
    ('Madrid',    40.417,   -3.704),
    ('Melbourne', -37.8,   144.97),
    ('Nairobi',   -1.286,   36.817),
    ('Paris',     48.857,    2.352),
    ('Taipei',    25.04,   121.54),
    ('Vienna',    48.208,   16.373);

insert into store (id, name, hours, latitude, longitude)
select row_number() over (order by town.name, n),
       town.name || ' ' || corner,
       (array['8:00 to 18:00', '9:00 to 19:00', '7:30 to 16:00'])[1 + n % 3],
       round((latitude + 0.004 * n * sin(2.4 * n))::numeric, 4),
       round((longitude + 0.004 * n * cos(2.4 * n) / cosd(latitude))::numeric, 4)
from town,
     unnest(array['Central', 'Market', 'Old Town', 'Station', 'Arcade', 'Library', 'Gardens', 'University', 'Park',
                  'Roastery']) with ordinality as corners (corner, n);
